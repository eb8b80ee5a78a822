//! Tests that drive the real binary, a file for each behaviour.
//!
//! A test whose name starts with `needs_` is ignored by default. `just test` runs it if what it
//! needs is there.

// Homebrew has neither OpenSTA nor a cell library.
#[cfg(target_os = "linux")]
mod asic;
mod bd;
mod bd_doubts;
mod bd_files;
mod bd_guesses;
mod bd_sheets;
mod browser;
mod cache;
mod certificates;
mod circuit_frontier;
mod circuits;
mod claims_with_gaps;
mod clip_forms;
mod compare;
mod crashes;
mod data;
mod earned;
mod exact;
mod experiments;
mod flags;
mod front;
mod frontier;
mod hardware;
mod heads;
mod hm;
mod hm_blocks;
mod image_forms;
mod images;
mod independence;
mod injection;
mod inverses;
mod jpeg;
mod lab;
mod latex;
#[cfg(target_os = "linux")]
mod liberty;
mod lifting;
mod limits;
mod lint;
mod long_tables;
mod manual;
mod markup;
mod matrices;
mod odd_pictures;
mod panics;
mod paper;
mod pasting;
mod presentation;
mod pruned;
mod raw_clips;
mod reading_clips;
mod reading_images;
mod reading_matrices;
mod replacing;
mod saved;
mod scatter;
mod scheduling;
mod scorecard;
mod seeded;
mod slurm;
mod snapshots;
mod stored;
mod structure;
mod summaries;
mod tools;
mod tutorial;
mod upkeep;
mod video;
mod video_gaps;
mod video_ranking;
mod views;
mod vivado;
#[cfg(all(target_arch = "x86_64", target_os = "linux"))]
mod x265_assembly;
