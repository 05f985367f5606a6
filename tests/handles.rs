//! A handle reaches its own value or none.

use std::panic::catch_unwind;
use std::thread;

use nativeblob::error::{Error, Result};
use nativeblob::handles::{Handle, HandleTable, Value};

struct Number(u32);

impl Value for Number {}

fn get(table: &HandleTable<Number>, handle: Handle) -> Result<u32> {
    table.read(handle, |value| Ok(value.0))
}

#[test]
fn a_stale_handle_does_not_reach_the_slots_next_value() {
    static TABLE: HandleTable<Number> = HandleTable::new();
    let stale = TABLE.insert(Number(1)).unwrap();
    assert!(TABLE.remove(stale));
    let fresh = TABLE.insert(Number(2)).unwrap();
    assert_eq!(stale.0 as u32, fresh.0 as u32, "the slot was not reused");

    assert!(matches!(get(&TABLE, stale), Err(Error::Freed)));
    assert!(matches!(TABLE.write(stale, |_| Ok(())), Err(Error::Freed)));
    assert!(matches!(
        TABLE.read_both(fresh, stale, |_, _| Ok(())),
        Err(Error::Freed)
    ));
    assert!(!TABLE.remove(stale));
    assert_eq!(get(&TABLE, fresh).unwrap(), 2);
}

#[test]
fn a_forged_handle_is_refused() {
    static TABLE: HandleTable<Number> = HandleTable::new();
    let real = TABLE.insert(Number(1)).unwrap();
    let one_bit_off = (0..64).map(|bit| real.0 ^ 1 << bit);
    for forged in one_bit_off.chain([0, u64::MAX]).map(Handle) {
        assert!(matches!(get(&TABLE, forged), Err(Error::Freed)));
        assert!(!TABLE.remove(forged));
    }
    assert_eq!(TABLE.live(), 1);
}

#[test]
fn the_table_grows_without_moving_values() {
    static TABLE: HandleTable<Number> = HandleTable::new();
    let handles: Vec<_> = (0..50_000)
        .map(|value| TABLE.insert(Number(value)).unwrap())
        .collect();
    for (value, handle) in (0..).zip(handles) {
        assert_eq!(get(&TABLE, handle).unwrap(), value);
        assert!(TABLE.remove(handle));
    }
    assert_eq!(TABLE.live(), 0);
}

#[test]
fn a_panic_while_writing_spoils_only_that_value() {
    static TABLE: HandleTable<Number> = HandleTable::new();
    let spoiled = TABLE.insert(Number(1)).unwrap();
    catch_unwind(|| TABLE.write::<()>(spoiled, |_| panic!("on purpose"))).unwrap_err();

    assert!(matches!(get(&TABLE, spoiled), Err(Error::Internal(_))));
    assert!(TABLE.remove(spoiled));
    assert_eq!(get(&TABLE, TABLE.insert(Number(2)).unwrap()).unwrap(), 2);
}

#[test]
fn reading_pairs_in_any_order_beside_writers_never_deadlocks() {
    static TABLE: HandleTable<Number> = HandleTable::new();
    const ROUNDS: u32 = 50_000;
    let (a, b) = (
        TABLE.insert(Number(0)).unwrap(),
        TABLE.insert(Number(1_000_000)).unwrap(),
    );
    thread::scope(|scope| {
        for (first, second) in [(a, b), (b, a), (a, a)] {
            scope.spawn(move || {
                for _ in 0..ROUNDS {
                    let order = TABLE.read_both(first, second, |x, y| Ok(x.0.cmp(&y.0)));
                    assert_eq!(order.unwrap(), first.0.cmp(&second.0));
                }
            });
        }
        for handle in [a, b] {
            let add_one = |value: &mut Number| {
                value.0 += 1;
                Ok(())
            };
            scope.spawn(move || (0..ROUNDS).for_each(|_| TABLE.write(handle, add_one).unwrap()));
        }
    });
    assert_eq!(get(&TABLE, a).unwrap(), ROUNDS);
}
