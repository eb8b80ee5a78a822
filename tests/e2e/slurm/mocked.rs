//! A mock of Slurm whose one job stays pending, for a reason that names each partition in turn.

use crate::lab::{Lab, Run};

#[test]
fn a_job_that_each_partition_refuses_by_name_is_given_up() {
    let names = [
        "mock-slurm.sh",
        "two.txt",
        "one-partition.yaml",
        "two-partitions.yaml",
    ];
    for (experiment, reason) in [(names[2], "group"), (names[3], "group"), (names[3], "qos")] {
        let lab = Lab::with_cases("results", &names);
        for program in ["sbatch", "scancel", "scontrol", "squeue"] {
            lab.script(&format!("bin/{program}"), &lab.read("mock-slurm.sh"));
        }
        let line = format!("run {experiment} --executor slurm");
        let mut command = lab.command(env!("CARGO_BIN_EXE_dctlab"), &line);
        command
            .env("REASON", reason)
            .env("STATE", lab.path("state"));
        Run::of(command).exits(1).says("Slurm can never run it");
    }
}
