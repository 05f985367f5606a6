//! The protocol scanner, fed generated and damaged conversations in pieces of any size.

mod reader;
mod script;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;
use reader::{Reader, Turn, check_nonsense, from_server, stage};
use script::{frame, scripts};

fn cuts() -> impl Strategy<Value = Vec<usize>> {
    prop_oneof![
        Just(vec![1]),
        Just(vec![usize::MAX]),
        vec(1..12_usize, 1..9),
        vec(1..400_usize, 1..9)
    ]
}

fn damage(turns: &mut [Turn], faults: &[(Index, Index, u8)]) {
    for (turn, at, byte) in faults {
        let bytes = &mut turn.get_mut(turns).1;
        // Half of the faults go near the start, where the commands and counts are.
        let reach = if byte % 2 == 0 {
            bytes.len()
        } else {
            bytes.len().min(40)
        };
        bytes[at.index(reach)] = byte >> 1 | (byte & 2) << 6;
    }
}

fn faults() -> impl Strategy<Value = Vec<(Index, Index, u8)>> {
    vec(any::<(Index, Index, u8)>(), 1..6)
}

proptest! {
    #![proptest_config(ProptestConfig { failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn large_values_of_tagged_commands_leave_their_rows(script in scripts(), cuts in cuts()) {
        let (turns, expected) = stage(script.messages());
        let reader = Reader::play(&turns, &cuts, 0).unwrap();
        prop_assert!(reader.scanner.is_idle());
        prop_assert!(!reader.scanner.expects(1) && !reader.scanner.expects(2));
        prop_assert_eq!(reader.outcome, expected);
    }

    #[test]
    fn the_driver_keeps_no_more_than_its_allowance(script in scripts(), cuts in cuts(), allowance in 0..600_u64) {
        let (turns, all_diverted) = stage(script.messages());
        let Reader { outcome, scanner, .. } = Reader::play(&turns, &cuts, allowance).unwrap();
        prop_assert!(scanner.is_idle());
        prop_assert!(outcome.values.iter().all(|value| all_diverted.values.contains(value)));
        let bytes = |values: &[(_, Vec<u8>)]| values.iter().map(|it| it.1.len() as u64).sum::<u64>();
        let kept = bytes(&all_diverted.values) - bytes(&outcome.values);
        prop_assert!(kept <= allowance * scanner.tagged_commands());
        prop_assert_eq!(outcome.values.is_empty(), outcome.for_driver == from_server(&turns));
    }

    #[test]
    fn nonsense_does_no_harm(script in scripts(), cuts in cuts(), faults in faults(), allowance in 0..300_u64) {
        let (mut turns, _) = stage(script.messages());
        damage(&mut turns, &faults);
        check_nonsense(&turns, &cuts, allowance);
    }
}

#[test]
fn an_unknown_command_or_compression_ends_the_following() {
    let script = script::Script {
        has_eof: false,
        caches_metadata: false,
        exchanges: Vec::new(),
    };
    let (login, _) = stage(script.messages());
    let is_following =
        |turns: &[Turn]| Reader::play(turns, &[7], 0).unwrap().scanner.is_following();
    assert!(is_following(&login));

    let binlog_dump = (Some(1), frame(&[0x12], 0));
    assert!(!is_following(&[&login[..], &[binlog_dump]].concat()));

    let mut compressed = login;
    compressed[1].1[4] |= 0x20;
    assert!(!is_following(&compressed));
}
