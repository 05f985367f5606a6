//! The native methods of `Scanner`, the Java face of [`crate::wire::Scanner`].

use jni::sys::{jboolean, jclass, jint, jlong};

use super::This;
use super::guard::guard;
use super::jvm::{ByteArray, Jvm, to_jint};
use crate::error::Result;
use crate::handles::{Handle, HandleTable, Value};
use crate::source::{Source, zeroed};
use crate::wire::{Diverted, LOOK_AHEAD, MAX_PAYLOAD, SECRET, Scanner, Settings, Step, Tag};

static CONNECTIONS: HandleTable<Box<Connection>> = HandleTable::new();

struct Connection {
    scanner: Scanner,
    /// The scanner's copy of Java's input.
    window: Vec<u8>,
}

impl Value for Box<Connection> {}

#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_nativeblob_internal_jdbc_socket_Protocol_create(
    jvm: Jvm,
    _: jclass,
    threshold: jint,
    middling: jint,
    allowance: jlong,
    secret: ByteArray,
) -> Handle {
    guard(jvm, || {
        let mut settings = Settings {
            threshold: threshold.try_into().unwrap_or(0),
            allowance: allowance.try_into().unwrap_or(0),
            middling: middling.try_into().unwrap_or(0),
            secret: [0; SECRET],
            max_payload: MAX_PAYLOAD,
        };
        let len = to_jint(SECRET);
        (jvm.slice(secret, len, 0, len)?).copy_to(0, &mut settings.secret)?;
        CONNECTIONS.insert(Box::new(Connection {
            scanner: Scanner::new(settings),
            window: zeroed(LOOK_AHEAD)?,
        }))
    })
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_nativeblob_internal_jdbc_socket_Protocol_free(
    jvm: Jvm,
    _: jclass,
    connection: Handle,
) {
    guard(jvm, || {
        CONNECTIONS.remove(connection);
        Ok(())
    })
}

/// Returns how many tagged queries began in the bytes, or -1 once the conversation is lost.
#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_nativeblob_internal_jdbc_socket_Protocol_sent(
    jvm: Jvm,
    _: This,
    connection: Handle,
    array: ByteArray,
    array_len: jint,
    offset: jint,
    count: jint,
    tag: Tag,
) -> jint {
    guard(jvm, || {
        let bytes = jvm.slice(array, array_len, offset, count)?;
        CONNECTIONS.write(connection, |it| {
            let before = it.scanner.tagged_commands();
            it.scanner.sent(&bytes, tag)?;
            let begun = to_jint((it.scanner.tagged_commands() - before) as usize);
            Ok(if it.scanner.is_following() { begun } else { -1 })
        })
    })
}

/// Returns the kind of step, as `Scanner.Step` numbers them, plus 8 if the server then owes
/// nothing, plus 16 times its count.
#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_nativeblob_internal_jdbc_socket_Protocol_scan(
    jvm: Jvm,
    _: This,
    connection: Handle,
    array: ByteArray,
    array_len: jint,
    offset: jint,
    count: jint,
    description: ByteArray,
    description_len: jint,
) -> jint {
    guard(jvm, || {
        let input = jvm.slice(array, array_len, offset, count)?;
        let (step, is_idle) = CONNECTIONS.write(connection, |it| {
            let window = &mut it.window[..LOOK_AHEAD.min(input.size() as usize)];
            input.copy_to(0, window)?;
            Ok((it.scanner.scan(window)?, it.scanner.is_idle()))
        })?;
        let (kind, count) = match step {
            Step::Starved => (0, 0),
            Step::Pass(count) => (1, count),
            Step::Held(count) => (2, count),
            Step::Begin(count, value) => {
                describe(jvm, &value, description, description_len)?;
                (3, count)
            }
            Step::Value(count) => (4, count),
            Step::Output => (5, 0),
        };
        Ok(to_jint(count * 16 + usize::from(is_idle) * 8 + kind))
    })
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_nativeblob_internal_jdbc_socket_Protocol_takeOutput(
    jvm: Jvm,
    _: This,
    connection: Handle,
    array: ByteArray,
    array_len: jint,
    offset: jint,
    count: jint,
) -> jint {
    guard(jvm, || {
        let target = jvm.slice(array, array_len, offset, count)?;
        CONNECTIONS.write(connection, |it| {
            let count = it.scanner.output().len().min(target.size() as usize);
            target.put(0, &it.scanner.output()[..count]);
            it.scanner.consume_output(count);
            Ok(to_jint(count))
        })
    })
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_nativeblob_internal_jdbc_socket_Protocol_isFollowing(
    jvm: Jvm,
    _: This,
    connection: Handle,
) -> jboolean {
    ask(jvm, connection, Scanner::is_following)
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_nativeblob_internal_jdbc_socket_Protocol_isAnswering(
    jvm: Jvm,
    _: This,
    connection: Handle,
) -> jboolean {
    ask(jvm, connection, Scanner::is_answering)
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_nativeblob_internal_jdbc_socket_Protocol_expects(
    jvm: Jvm,
    _: This,
    connection: Handle,
    tag: jlong,
) -> jboolean {
    ask(jvm, connection, |it| it.expects(tag.cast_unsigned()))
}

fn ask(jvm: Jvm, connection: Handle, question: impl Fn(&Scanner) -> bool) -> jboolean {
    guard(jvm, || {
        CONNECTIONS.read(connection, |it| Ok(question(&it.scanner)))
    })
}

/// Writes the value's numbers, as big-endian longs, and then its stand-in.
fn describe(jvm: Jvm, value: &Diverted, array: ByteArray, len: jint) -> Result<()> {
    let target = jvm.slice(array, len, 0, len)?;
    let numbers = [
        value.tag,
        value.result.into(),
        value.row,
        value.len,
        value.format.code.into(),
        value.format.collation.into(),
    ];
    let numbers = numbers.map(u64::to_be_bytes);
    target.put(0, numbers.as_flattened());
    target.put(size_of_val(&numbers) as u64, &value.stand_in);
    Ok(())
}
