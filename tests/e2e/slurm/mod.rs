//! `--executor slurm`.

mod cluster;
mod mocked;
mod site;

use crate::lab::{Lab, UNTIL_GO, eventually};
use crate::panics;
use crate::video::CLIP;
use cluster::Cluster;
use rustix::process::Signal;

/// With an experiment whose heavy jobs are two simulations, which first do `first`.
fn simulating(settings: &str, first: &str) -> Cluster {
    let cluster = Cluster::start();
    let step = "kind: hardware, transforms: [a.txt, b.txt], targets: [], prove: false, vectors: 5";
    cluster
        .lab
        .write("a.txt", "1 1\n1 -1\n")
        .write("b.txt", "2 1\n1 -2\n")
        .wrap("vvp", first);
    cluster.lab.write(
        "e.yaml",
        format!("slurm: {{latency: 1, {settings}}}\nsteps:\n  fpga: {{{step}}}\n"),
    );
    cluster
}

fn started(cluster: &Cluster, calls: usize) {
    eventually("the simulations to start", || {
        cluster.lab.calls().len() == calls
    });
}

#[test]
#[ignore = "needs Slurm"]
fn needs_slurm_the_report_is_that_of_a_local_run_and_the_limits_hold() {
    let cluster = Cluster::start();
    let steps = format!(
        "steps:\n  video: {{kind: video, transforms: [t1], clips: {CLIP}}}\n  fpga: {{kind: \
         hardware, transforms: [m.txt], targets: [ice40], seeds: 1, vectors: 5}}\n"
    );
    cluster
        .lab
        .clip(CLIP, 2)
        .write("m.txt", "2 1\n1 -2\n")
        .write("e.yaml", steps);
    cluster.lab.write(
        "site.yaml",
        "partition: main\naccount: lab\ntime: 7\nmemory: 600M\nmax_queued: 5\n",
    );
    cluster.lab.wrap(
        "sbatch",
        "squeue --noheader --array --states=PD,R | wc -l >> queued",
    );
    cluster.run("--slurm site.yaml --out remote").finish().ok();
    cluster.lab.run("run e.yaml --no-cache --out local").ok();
    assert!(cluster.lab.report("remote") == cluster.lab.report("local"));

    assert_eq!(cluster.jobs().len(), 8 + 4);
    assert!(
        cluster.jobs().iter().any(|job| job.0.ends_with("_2"))
            && cluster
                .lab
                .read("queued")
                .lines()
                .all(|count| count.parse::<u8>().unwrap() < 5)
    );
    let requests = cluster
        .tool("squeue", "--noheader --states=all --format '%P %a %l %m'")
        .ok()
        .out;
    assert!(
        requests.lines().all(|line| line == "main lab 7:00 600M"),
        "{requests}"
    );
    cluster
        .run("--out remote")
        .finish()
        .ok()
        .says(" 0 computed");
}

#[test]
#[ignore = "needs Slurm"]
fn needs_slurm_a_failed_job_brings_its_error_and_is_not_sent_again() {
    let cluster = simulating("", "echo out of order && false");
    cluster
        .run("")
        .finish()
        .exits(1)
        .says("error: simulate a: the tool failed")
        .says("out of order");
    assert_eq!(cluster.lab.calls().len(), 2);
}

#[test]
#[ignore = "needs Slurm"]
fn needs_slurm_a_job_that_panics_on_its_node_fails_alone() {
    let cluster = Cluster::start();
    panics::doom_a_simulation(&cluster.lab);
    panics::only_that_simulation_has_failed(&cluster.lab, cluster.run("").finish());
    assert_eq!(cluster.jobs().len(), 2);
}

#[test]
#[ignore = "needs Slurm"]
fn needs_slurm_jobs_cancelled_while_pending_are_reported_as_cancelled() {
    let cluster = simulating("partition: closed", "true");
    let running = cluster.run("");
    eventually("both to be pending", || cluster.count("PENDING") == 2);
    for (id, ..) in cluster.jobs() {
        cluster.tool("scancel", &id).ok();
    }
    let errors = running.finish().exits(1).err;
    assert!(
        errors.matches("its Slurm job was cancelled").count() == 2
            && cluster.lab.calls().is_empty(),
        "{errors}"
    );
}

#[test]
#[ignore = "needs Slurm"]
fn needs_slurm_a_request_that_can_never_be_met_does_not_wait() {
    let cluster = simulating("time: 500", "true");
    cluster
        .run("")
        .finish()
        .exits(1)
        .says("Slurm can never run it (Partition");
    cluster
        .lab
        .edit("e.yaml", "time: 500", "flags: [--cpus-per-task=64]");
    cluster
        .run("")
        .finish()
        .exits(1)
        .says("Slurm can never run it (PartitionConfig)");
    cluster.lab.edit(
        "e.yaml",
        "flags: [--cpus-per-task=64]",
        "partition: nowhere",
    );
    cluster
        .run("")
        .finish()
        .exits(1)
        .says("Slurm refused it (invalid partition");
    assert_eq!(cluster.count("PENDING"), 0);
}

#[test]
#[ignore = "needs Slurm"]
fn needs_slurm_after_a_kill_the_next_run_adopts_the_jobs() {
    let cluster = simulating("", UNTIL_GO);
    let first = cluster.run("");
    started(&cluster, 2);
    first.signal(Signal::KILL);
    let second = cluster.run("");
    std::thread::sleep(std::time::Duration::from_secs(3));
    cluster.lab.write("go", "");
    second.finish().ok();
    assert_eq!((cluster.jobs().len(), cluster.lab.calls().len()), (2, 2));
}

#[test]
#[ignore = "needs Slurm"]
fn needs_slurm_ctrl_c_cancels_the_jobs_and_the_next_run_sends_them_anew() {
    let cluster = simulating("", UNTIL_GO);
    let running = cluster.run("");
    started(&cluster, 2);
    running.signal(Signal::INT).exits(130);
    eventually("both to be cancelled", || cluster.count("CANCELLED") == 2);
    cluster.lab.write("go", "");
    cluster.run("").finish().ok();
    assert_eq!(cluster.lab.calls().len(), 4);
}

#[test]
#[ignore = "needs Slurm"]
fn needs_slurm_jobs_lost_with_their_node_are_sent_again_but_not_for_ever() {
    let cluster = simulating("retries: 1", UNTIL_GO);
    let running = cluster.run("");
    for calls in [2, 4] {
        started(&cluster, calls);
        cluster
            .tool(
                "scontrol",
                "update NodeName=localhost State=DOWN Reason=test",
            )
            .ok();
        // Were the node to come back by itself when it registers, Slurm would refuse to resume it.
        std::thread::sleep(std::time::Duration::from_secs(2));
        cluster
            .tool("scontrol", "update NodeName=localhost State=RESUME")
            .ok();
    }
    running
        .finish()
        .exits(1)
        .says("Slurm lost it 2 times (NODE_FAIL)");
}

/// Slurm's shortest limit is a minute, so the queue is made to report a time-out in place of a
/// cancellation.
#[test]
#[ignore = "needs Slurm"]
fn needs_slurm_a_time_out_is_told_from_a_cancellation() {
    let cluster = simulating("", UNTIL_GO);
    let squeue = which::which("squeue").unwrap();
    cluster.lab.script(
        "bin/squeue",
        &format!(
            "{} \"$@\" | sed '/|0|/s/CANCELLED/TIMEOUT/'",
            squeue.display()
        ),
    );
    let running = cluster.run("");
    started(&cluster, 2);
    for (id, ..) in cluster.jobs() {
        cluster.tool("scancel", &id).ok();
    }
    running
        .finish()
        .exits(1)
        .says("its Slurm job timed out")
        .says("its Slurm job was cancelled");
}

/// Here the nodes' results are hidden from the driver until their jobs have ended.
#[test]
#[ignore = "needs Slurm"]
fn needs_slurm_results_may_show_late() {
    let cluster = simulating("", UNTIL_GO);
    let lab = &cluster.lab;
    let squeue = which::which("squeue").unwrap();
    lab.script(
        "bin/squeue",
        &format!(
            "{} \"$@\" | sed '/|/s/RUNNING/COMPLETED/'",
            squeue.display()
        ),
    );
    cluster
        .run("")
        .finish()
        .exits(1)
        .says("no result has shown here");

    lab.edit("e.yaml", "latency: 1", "latency: 100")
        .edit("e.yaml", "vectors: 5", "vectors: 6");
    let running = cluster.run("");
    started(&cluster, 4);
    std::thread::sleep(std::time::Duration::from_secs(3));
    lab.write("go", "");
    running.finish().ok();
}

/// Such limits need accounting, so `sbatch` is made to refuse any array of more than one job.
#[test]
#[ignore = "needs Slurm"]
fn needs_slurm_fewer_jobs_are_queued_where_the_cluster_refuses_more() {
    let cluster = simulating("", "true");
    let refusal = "echo 'sbatch: error: QOSMaxSubmitJobPerUserLimit' | tee -a refused; false";
    cluster.lab.wrap(
        "sbatch",
        &format!("case \"$*\" in *--array=0-0*) ;; *) {refusal} ;; esac"),
    );
    cluster.run("").finish().ok();
    assert!(cluster.jobs().len() == 2 && cluster.lab.read("refused").lines().count() == 1);
}

#[test]
#[ignore = "needs Slurm"]
fn needs_slurm_the_doctor_finds_its_version_with_no_cluster() {
    let rows = Lab::new().rows("doctor");
    let slurm = rows.iter().find(|row| row["item"] == "slurm").unwrap();
    let detail = slurm["detail"].as_str().unwrap();
    assert!(detail.starts_with("slurm 2"), "{detail}");
}

#[test]
fn the_executor_says_what_it_lacks() {
    let lab = Lab::new();
    lab.write("e.yaml", "steps:\n  a: {kind: merit, transforms: [t1]}\n")
        .refuses("run e.yaml --executor slurm --no-cache", "needs a cache");
    lab.write("s.yaml", "partiton: x\n").refuses(
        "run e.yaml --executor slurm --slurm s.yaml",
        "s.yaml:1: unknown key `partiton`",
    );
}

#[test]
#[ignore = "needs Slurm"]
fn needs_slurm_the_manual_s_command_runs() {
    let cluster = simulating("", "true");
    cluster.lab.write(
        "experiments/paper.yaml",
        cluster
            .lab
            .read("e.yaml")
            .replace("a.txt, b.txt", "../a.txt"),
    );
    crate::manual::follow(
        "docs/slurm.md",
        &cluster.lab,
        |_| true,
        |command| cluster.join(command),
    );
    assert_eq!(
        cluster.count("COMPLETED") + cluster.count("COMPLETING") + cluster.count("RUNNING"),
        1
    );
}

#[test]
#[ignore = "needs Slurm"]
fn needs_slurm_the_time_limit_of_tools_reaches_the_nodes() {
    simulating("", UNTIL_GO)
        .run("--timeout 5")
        .finish()
        .exits(1)
        .says("stopped after 5 s");
}
