//! The whole program, from arguments to output.

use std::fs;

use clap::Parser;
use serde_json::Value;
use tempfile::tempdir;

use crate::cli::Cli;
use crate::race::contenders::Contender;
use crate::race::timing::{Score, Stopwatch};
use crate::race::workloads::{WORKLOADS, Workload};
use crate::report::{Standing, Verdict};

fn run(arguments: &[&str]) -> anyhow::Result<String> {
    crate::run(&Cli::try_parse_from(["compare", "--rounds", "1"].iter().chain(arguments))?)
}

fn json(arguments: &[&str]) -> Value {
    serde_json::from_str(&run(&[arguments, &["--json"]].concat()).unwrap()).unwrap()
}

#[test]
fn the_overview_has_every_workload_and_contender() {
    let folder = tempdir().unwrap();
    let chart = folder.path().join("chart.svg");
    let overview = json(&["--size", "300", "--chart", chart.to_str().unwrap()]);
    for suite in overview["suites"].as_array().unwrap() {
        let lines = suite["workloads"].as_array().unwrap();
        assert_eq!((lines.len(), lines[10]["name"].as_str()), (14, Some("LOCAL SET")));
        assert!(lines.iter().all(|line| line["contenders"][5]["map"] == "ahash"));
    }
    assert!(fs::read_to_string(chart).unwrap().contains("300 String keys"));
    assert_eq!(run(&["--size", "1"]).unwrap().matches("| uniform").count(), 2);
}

#[test]
fn a_replay_reports_counts_and_bounds_and_draws_keys_as_text() {
    let folder = tempdir().unwrap();
    let [trace, plot] = ["lookups.txt", "plot.svg"].map(|name| folder.path().join(name));
    fs::write(&trace, "<a>\nc&\u{1}\nb\n").unwrap();
    let report = json(&[trace.to_str().unwrap(), "--plot", plot.to_str().unwrap()]);
    assert_eq!((&report["key_type"], &report["keys"]), (&"text".into(), &3.into()));
    assert_eq!(report["per_lookup"]["greedy_touched"], 2.0);
    assert_eq!(report["per_lookup"]["fitted_tree"], "best");
    // A one-node B-tree compares from the left, up to the key.
    assert_eq!(report["contenders"][0]["comparisons"], 2.0);

    let svg = fs::read_to_string(plot).unwrap();
    assert!(svg.contains("&lt;a&gt;") && svg.contains("c&amp;\\u{1}") && !svg.contains("<a>"));
    // The legend has one of each mark, and the background is a rectangle.
    assert_eq!((svg.matches("<rect").count(), svg.matches("<circle").count()), (3 + 2, 3 + 1));
}

#[test]
fn a_large_replay_says_which_tree_it_used_and_ends_with_the_verdict() {
    let report = run(&["scan", "--size", "2000", "--keys", "text"]).unwrap();
    assert!(
        report.starts_with(
            "workload scan, seed 1: 2000 lookups in a map of 2000 keys, taken as text."
        )
    );
    assert!(report.contains("balanced by frequency stands in"));
    assert!(report.lines().last().unwrap().contains("on these lookups"));
}

#[test]
fn mistaken_arguments_are_explained() {
    let cases: [(&[&str], &str); 6] = [
        (&["nothing.txt"], "neither a file nor a built-in workload"),
        (&["scan", "--column", "2"], "takes only --keys"),
        (&["--column", "2"], "need a file"),
        (&["Cargo.toml", "--size", "9"], "shape a built-in workload"),
        (&["scan", "--plot", "lookups.txt"], "should end in .svg"),
        (&["scan", "--size", "0"], "0 is not in"),
    ];
    for (arguments, expected) in cases {
        let message = format!("{:#}", run(arguments).unwrap_err());
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn the_verdict_needs_a_lead_beyond_the_noise() {
    let verdict = |greedy: f64, packed: f64| {
        let standing = |(contender, speed_up)| Standing {
            score: Score { contender, nanos: 1.0, speed_up },
            comparisons: 0.0,
        };
        Verdict::of(&Vec::from_iter(
            Contender::ALL.into_iter().zip([1.0, greedy, packed, 9.0, 9.0, 9.0]).map(standing),
        ))
        .map
    };
    assert_eq!(verdict(0.5, 2.0), Some(Contender::Packed));
    assert_eq!(verdict(3.0, 2.0), Some(Contender::Greedy));
    assert_eq!(verdict(0.3, 0.8), Some(Contender::BTree));
    assert_eq!([verdict(0.3, 0.9), verdict(1.1, 1.0)], [None, None]);
}

#[test]
fn a_contender_with_other_answers_stops_the_race() {
    let outcome =
        Stopwatch::new(Contender::MAIN, 1).take_turns(0, |index| (u64::from(index == 2), 1.0));
    assert_eq!(outcome.unwrap_err().to_string(), "PackedMap and BTreeMap gave different answers");
}

#[test]
fn workloads_follow_their_rules() {
    let ranks = |name: &str| Workload::named(name).unwrap().ranks(16, 10, 1);
    assert_eq!(ranks("repeat"), [0, 0, 0, 0, 0, 0, 0, 0, 1, 1]);
    assert_eq!(ranks("stride"), [0, 4, 8, 12, 0, 4, 8, 12, 0, 4]);
    assert_eq!(ranks("merge"), [0, 8, 1, 9, 2, 10, 3, 11, 4, 12]);
    assert!(ranks("bursts").windows(2).all(|pair| pair[1] == (pair[0] + 1) % 16));
    assert!(
        ranks("drift").windows(2).all(|pair| (1..=8).contains(&((pair[1] + 16 - pair[0]) % 16)))
    );
    assert!(WORKLOADS.is_sorted_by_key(|workload| !workload.local));
    for workload in WORKLOADS {
        assert_eq!(workload.ranks(7, 99, u64::MAX), workload.ranks(7, 99, u64::MAX));
        assert!(workload.ranks(7, 99, 5).iter().all(|&rank| rank < 7));
    }
}
