//! Dates, addresses and composite keys are in the order of their values.

use super::{KeyType, Keys, assert_refused, lookups, read};

#[track_caller]
fn assert_order(text: &str, flags: &str, key_type: KeyType, ranks: &[usize]) {
    let trace = read(text, flags).unwrap_or_else(|error| panic!("{text:?}: {error:#}"));
    assert_eq!((trace.key_type, trace.sequence.ranks()), (key_type, ranks), "{text:?}");
}

#[test]
fn the_same_days_in_any_spelling() {
    for days in [
        "2021-02-01|2020-12-25|2021-01-13|2020-09-03",
        "2021/2/1|2020/12/25|2021/1/13|2020/9/3",
        "02/01/2021|12/25/2020|01/13/2021|09/03/2020",
        "2/1/21|12/25/20|1/13/21|9/3/20",
        "01.02.2021|25.12.2020|13.01.2021|03.09.2020",
        "1-2-2021|25-12-2020|13-1-2021|3-9-2020",
        "1 Feb 2021|25 DEC 2020|13 January 2021|3 Sept 2020",
        "Feb. 1, 2021|December 25th, 2020|Jan 13, 2021|Thursday, September 3rd, 2020",
        "01-Feb-21|25-Dec-20|13-Jan-21|03-Sep-20",
        "2021-02-01|25 Dec 2020|1/13/2021|2020-09-03T00:00:00Z",
    ] {
        let days = days.replace('|', "\n");
        assert_order(&days, "", KeyType::Date, &[3, 1, 2, 0]);
        assert_order(&format!("day\n{days}"), "", KeyType::Date, &[3, 1, 2, 0]);
        assert_order(&format!("day\n{days}"), "--column day", KeyType::Date, &[3, 1, 2, 0]);
    }
    assert_order("02/01/2021\n12/25/2020\n", "--keys text", KeyType::Text, &[0, 1]);
}

#[test]
fn one_moment_in_any_spelling() {
    let spellings = [
        "2019-03-24T21:05:00Z",
        "2019-03-24 21:05",
        "2019-03-24 21:05:00,000",
        "2019-03-25T02:35:00.0+05:30",
        "20190324T210500Z",
        "[24/Mar/2019:14:05:00 -0700]",
        "Sun, 24 Mar 2019 21:05:00 GMT",
        "Sun Mar 24 21:05:00 UTC 2019",
        "[Sun Mar 24 21:05:00.000000 2019]",
        "3/24/2019 9:05:00 PM",
        "March 24, 2019 at 9:05 p.m.",
    ];
    for spelling in spellings {
        let text = format!("2019-03-24 21:05:00.001\n{spelling}\n2019-03-24 21:05:00\n");
        assert_order(&text, "", KeyType::Date, &[1, 0, 0]);
    }
    assert_order("1:00 PM\n9:30\n12:15 am\n10:00:01\n", "", KeyType::Date, &[3, 1, 0, 2]);
    let syslog = "Feb  1 00:00:00\nJan 31 23:59:59\nFeb 29 08:00:00\n";
    assert_order(syslog, "", KeyType::Date, &[1, 0, 2]);
    assert!(read(syslog, "").unwrap().notes[0].contains("no year"));
}

#[test]
fn dates_in_doubt_stop_the_run() {
    let days = "01/02/2020\n02/01/2020\n";
    assert_refused(days, "", "line 1: \"01/02/2020\" may be 2020-02-01 or 2020-01-02");
    assert_refused(days, "", "`--dates day-first` or `--dates month-first`");
    assert_order(days, "--dates day-first", KeyType::Date, &[1, 0]);
    assert_order(days, "--dates month-first", KeyType::Date, &[0, 1]);
    assert_refused("17/06/20\n18/06/09\n", "", "`--dates year-first`");
    assert_order("17/06/20\n18/06/09\n", "--dates year-first", KeyType::Date, &[0, 1]);
    assert_order(&format!("{}13/01/2020", days.repeat(2000)), "--first 4001", KeyType::Date, &{
        [[2, 0].repeat(2000), vec![1]].concat()
    });

    assert_refused("13/01/2020\n01/13/2020\n", "", "line 2: \"01/13/2020\" is not a date with");
    assert_refused("13/01/2020\n", "--dates month-first", "not a date under `--dates month-first`");
    assert_refused("2021-02-27\n2021-02-28\n2021-02-29\n", "", "line 3: \"2021-02-29\" is not");
    assert_refused("2021-02-27\n10:30\n", "", "of the kind and zone of \"2021-02-27\"");
    assert_refused("2021-02-27 10:30 CST\n2021-02-27 10:30 EST\n", "", "kind and zone");
}

#[test]
fn what_only_resembles_a_date_is_text() {
    for text in ["1.2.10\n1.2.9\n", "3:4\n3:5\n", "May\nMay 5\n", "12-3\n12-4\n"] {
        assert_eq!(read(text, "--delimiter none").unwrap().key_type, KeyType::Text, "{text:?}");
    }
}

#[test]
fn addresses() {
    let v4 = "ip\n10.0.0.10\n10.0.0.9\n9.255.0.1\n010.000.000.009\n";
    assert_order(v4, "", KeyType::Ip, &[2, 1, 0, 1]);
    assert_order("::10\n::9\n10.0.0.1\n::ffff:10.0.0.1\n", "", KeyType::Ip, &[2, 1, 0, 0]);
    assert_order("10.0.0.1:443\n10.0.0.1:80\n[::1]:1\n", "", KeyType::Ip, &[1, 0, 2]);
    assert_order("10.0.0.10\n10.0.0.9\n", "--keys text", KeyType::Text, &[0, 1]);
    assert_refused(
        "10.0.0.1\n".repeat(20) + "10.0.0.256",
        "",
        "line 21: \"10.0.0.256\" is not an IP",
    );
    let mixed = read("10.0.0.1\n10.0.0.1\nhost.example\n", "").unwrap();
    assert!(mixed.key_type == KeyType::Text && mixed.notes[0].contains("is text too"));
}

#[test]
fn composite_keys_are_ordered_column_by_column() {
    let pairs = "7,10\n7,9\n10,1\n7,1\n7,9\n";
    assert_order(pairs, "--column 1 --column 2", KeyType::Composite, &[2, 1, 3, 0, 1]);
    assert_order(pairs, "--column 2 --column 1", KeyType::Composite, &[3, 2, 1, 0, 2]);
    let flags = "--column 1 --column 2 --keys text --keys integer";
    assert_order(pairs, flags, KeyType::Composite, &[3, 2, 0, 1, 2]);
    assert_refused(pairs, "--column 1 --keys text --keys hex", "--keys is given 2 times");
    assert_refused(pairs, "", "`--column 1 --column 2`");

    let table = "who,n\nann b,1\nann,10\nann,-2\nann,9\n";
    for flags in ["--column who --column n", "--column who --column 2", "--column 1 --column 2"] {
        let trace = read(table, flags).unwrap();
        assert_eq!(lookups(&trace).0, ["ann b, 1", "ann, 10", "ann, -2", "ann, 9"]);
        assert_eq!(trace.sequence.ranks(), [3, 2, 0, 1]);
        assert!(matches!(trace.keys, Keys::Texts(keys) if keys.is_sorted_by(|a, b| a < b)));
    }
}

#[test]
fn spellings_that_merge_are_noted() {
    let notes = |text, flags| read(text, flags).unwrap().notes.join(" ");
    assert!(
        notes("3.2\n3.20\n", "").contains("\"3.2\" on line 1 and \"3.20\" on line 2, are taken")
    );
    assert!(notes("7\n07\n8\n", "").contains("3 spellings make 2 keys"));
    assert!(notes("3,2\n3,20\n", "--delimiter none").contains("--column 1 --column 2"));
    assert_order("3.20\n3.2\n3.9\n", r"--pattern (\d+)\.(\d+)", KeyType::Composite, &[2, 0, 1]);
}
