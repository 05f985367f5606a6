//! The native methods of `Protocol`, the Java face of [`crate::wire::Protocol`].

use jni::sys::{jboolean, jclass, jint, jlong};

use super::This;
use super::guard::guard;
use super::jvm::{ByteArray, Jvm, to_jint};
use super::state::BLOBS;
use crate::error::Result;
use crate::handles::{Handle, HandleTable, Value};
use crate::source::{Source, zeroed};
use crate::storage::Content;
use crate::wire::{
    self, Diverted, LOOK_AHEAD, MAX_PAYLOAD, Offer, Protocol, SECRET, Settings, Step, TOKEN_SECRET,
    Tag, Upload,
};

static CONNECTIONS: HandleTable<Box<Connection>> = HandleTable::new();

struct Connection {
    protocol: Protocol<Content>,
    /// A copy of Java's input.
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
            protocol: Protocol::new(settings),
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
            let before = it.protocol.tagged_commands();
            it.protocol.sent(&bytes, tag)?;
            let begun = to_jint((it.protocol.tagged_commands() - before) as usize);
            Ok(if it.protocol.is_following() {
                begun
            } else {
                -1
            })
        })
    })
}

/// A negative `prepare_from` forbids preparing.
#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_nativeblob_internal_jdbc_socket_Protocol_offer(
    jvm: Jvm,
    _: This,
    connection: Handle,
    secret: ByteArray,
    limit: jlong,
    prepare_from: jlong,
    parameters: jint,
) {
    guard(jvm, || {
        let mut offer = Offer {
            secret: [0; TOKEN_SECRET],
            uploads: Vec::new(),
            limit: limit.try_into().unwrap_or(0),
            prepare_from: prepare_from.try_into().ok(),
            parameters: parameters.try_into().unwrap_or(0),
        };
        let len = to_jint(TOKEN_SECRET);
        (jvm.slice(secret, len, 0, len)?).copy_to(0, &mut offer.secret)?;
        CONNECTIONS.write(connection, |it| {
            it.protocol.offer(offer);
            Ok(())
        })
    })
}

/// The upload is a copy, so whatever becomes of the blob, it keeps the length that was measured.
#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_nativeblob_internal_jdbc_socket_Protocol_offerAlso(
    jvm: Jvm,
    _: This,
    connection: Handle,
    blob: Handle,
    is_text: jboolean,
) {
    guard(jvm, || {
        let bytes = BLOBS.read(blob, |blob| blob.content().duplicate())?;
        CONNECTIONS.write(connection, |it| {
            it.protocol.offer_also(Upload { bytes, is_text })
        })
    })
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_nativeblob_internal_jdbc_socket_Protocol_hold(
    jvm: Jvm,
    _: This,
    connection: Handle,
    array: ByteArray,
    array_len: jint,
    offset: jint,
    count: jint,
    tag: Tag,
) {
    guard(jvm, || {
        let bytes = jvm.slice(array, array_len, offset, count)?;
        CONNECTIONS.write(connection, |it| it.protocol.hold(&bytes, tag))
    })
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_nativeblob_internal_jdbc_socket_Protocol_takeForServer(
    jvm: Jvm,
    _: This,
    connection: Handle,
    array: ByteArray,
    array_len: jint,
) -> jint {
    guard(jvm, || {
        let target = jvm.slice(array, array_len, 0, array_len)?;
        CONNECTIONS.write(connection, |it| {
            let bytes = it.protocol.for_server(target.size() as usize)?;
            target.put(0, bytes);
            Ok(to_jint(bytes.len()))
        })
    })
}

/// Returns how many tokens were replaced, or -1 if a command is unfinished.
#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_nativeblob_internal_jdbc_socket_Protocol_withdraw(
    jvm: Jvm,
    _: This,
    connection: Handle,
) -> jint {
    guard(jvm, || {
        CONNECTIONS.write(connection, |it| {
            Ok(it.protocol.withdraw().map_or(-1, to_jint))
        })
    })
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_nativeblob_internal_jdbc_socket_Protocol_isQuit(
    jvm: Jvm,
    _: jclass,
    array: ByteArray,
    array_len: jint,
    offset: jint,
    count: jint,
) -> jboolean {
    guard(jvm, || {
        wire::is_quit(&jvm.slice(array, array_len, offset, count)?)
    })
}

/// Returns the kind of step, as `Protocol.Step` numbers them, plus 8 if the server then owes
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
            Ok((it.protocol.scan(window)?, it.protocol.is_idle()))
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
            Step::Send => (6, 0),
        };
        Ok(to_jint(count * 16 + usize::from(is_idle) * 8 + kind))
    })
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_nativeblob_internal_jdbc_socket_Protocol_takeForDriver(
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
            let count = it.protocol.for_driver().len().min(target.size() as usize);
            target.put(0, &it.protocol.for_driver()[..count]);
            it.protocol.delivered(count);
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
    ask(jvm, connection, Protocol::is_following)
}

#[unsafe(no_mangle)]
extern "system" fn Java_org_mariadb_jdbc_nativeblob_internal_jdbc_socket_Protocol_isAnswering(
    jvm: Jvm,
    _: This,
    connection: Handle,
) -> jboolean {
    ask(jvm, connection, Protocol::is_answering)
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

fn ask(jvm: Jvm, connection: Handle, question: impl Fn(&Protocol<Content>) -> bool) -> jboolean {
    guard(jvm, || {
        CONNECTIONS.read(connection, |it| Ok(question(&it.protocol)))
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
