//! The protocol, fed generated and damaged conversations in pieces of any size.

mod reader;
mod script;
mod server;
mod upload;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;
use reader::{Reader, Turn, check_nonsense, from_server, log_in, stage};
use script::{frame, scripts};
use upload::{check_damaged, executions};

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
        prop_assert!(reader.protocol.is_idle());
        prop_assert!(!reader.protocol.expects(1) && !reader.protocol.expects(2));
        prop_assert_eq!(reader.outcome, expected);
    }

    #[test]
    fn the_driver_keeps_no_more_than_its_allowance(script in scripts(), cuts in cuts(), allowance in 0..600_u64) {
        let (turns, all_diverted) = stage(script.messages());
        let Reader { outcome, protocol, .. } = Reader::play(&turns, &cuts, allowance).unwrap();
        prop_assert!(protocol.is_idle());
        prop_assert!(outcome.values.iter().all(|value| all_diverted.values.contains(value)));
        let bytes = |values: &[(_, Vec<u8>)]| values.iter().map(|it| it.1.len() as u64).sum::<u64>();
        let kept = bytes(&all_diverted.values) - bytes(&outcome.values);
        prop_assert!(kept <= allowance * protocol.tagged_commands());
        prop_assert_eq!(outcome.values.is_empty(), outcome.for_driver == from_server(&turns));
    }

    #[test]
    fn nonsense_does_no_harm(script in scripts(), cuts in cuts(), faults in faults(), allowance in 0..300_u64) {
        let (mut turns, _) = stage(script.messages());
        damage(&mut turns, &faults);
        check_nonsense(&turns, &cuts, allowance);
    }

    #[test]
    fn the_server_stores_each_upload_and_the_driver_gets_one_answer(execution in executions(), cuts in cuts()) {
        execution.run(&cuts);
    }

    #[test]
    fn no_damage_lets_a_token_through(execution in executions(), cuts in cuts(), faults in faults(), terms in any::<u8>()) {
        let mut turns = execution.run(&[usize::MAX]);
        damage(&mut turns, &faults);
        check_damaged(&turns, &cuts, terms);
    }
}

#[test]
fn an_unknown_command_or_compression_ends_the_following() {
    let login = log_in();
    let is_following = |turns: &[Turn]| {
        Reader::play(turns, &[7], 0)
            .unwrap()
            .protocol
            .is_following()
    };
    assert!(is_following(&login));

    let binlog_dump = (Some(1), frame(&[0x12], 0));
    assert!(!is_following(&[&login[..], &[binlog_dump]].concat()));

    let mut compressed = login;
    compressed[1].1[4] |= 0x20;
    assert!(!is_following(&compressed));
}
