//! The native methods of `Protocol`, the Java face of [`crate::wire::Protocol`].

use jni::sys::{jboolean, jint, jlong};

use super::guard::guard;
use super::jvm::{ArraySlice, ByteArray, Jvm, to_jint};
use super::state::BLOBS;
use crate::error::Result;
use crate::handles::{Handle, HandleTable, Value};
use crate::source::{Source, zeroed};
use crate::storage::Content;
use crate::wire::{
    self, Diverted, LOOK_AHEAD, MAX_PAYLOAD, Offer, Protocol, STAND_IN, Settings, Step, Tag, Upload,
};

static CONNECTIONS: HandleTable<Box<Connection>> = HandleTable::new();

struct Connection {
    protocol: Protocol<Content>,
    /// A copy of Java's input.
    window: Vec<u8>,
}

impl Value for Box<Connection> {}

exports!(
    fn Java_org_mariadb_jdbc_nativeblob_internal_jdbc_socket_Protocol_create(
        jvm: Jvm,
        threshold: jint,
        middling: jint,
        allowance: jlong,
        secret: ByteArray,
    ) -> Result<Handle> {
        let settings = Settings {
            threshold: threshold.try_into().unwrap_or(0),
            allowance: allowance.try_into().unwrap_or(0),
            middling: middling.try_into().unwrap_or(0),
            secret: copy_of(jvm, secret)?,
            max_payload: MAX_PAYLOAD,
        };
        CONNECTIONS.insert(Box::new(Connection {
            protocol: Protocol::new(settings),
            window: zeroed(LOOK_AHEAD)?,
        }))
    }

    fn Java_org_mariadb_jdbc_nativeblob_internal_jdbc_socket_Protocol_free(
        _: Jvm,
        connection: Handle,
    ) -> Result<jboolean> {
        Ok(CONNECTIONS.remove(connection))
    }

    /// Returns how many tagged queries began in the bytes, or -1 once the conversation is lost.
    fn Java_org_mariadb_jdbc_nativeblob_internal_jdbc_socket_Protocol_sent(
        jvm: Jvm,
        connection: Handle,
        array: ByteArray,
        offset: jint,
        count: jint,
        tag: Tag,
    ) -> Result<jint> {
        let bytes = part(jvm, array, offset, count)?;
        CONNECTIONS.write(connection, |it| {
            let before = it.protocol.tagged_commands();
            it.protocol.sent(&bytes, tag)?;
            let begun = to_jint((it.protocol.tagged_commands() - before) as usize);
            let is_following = it.protocol.is_following();
            Ok(if is_following { begun } else { -1 })
        })
    }

    /// A negative `prepare_from` forbids preparing.
    fn Java_org_mariadb_jdbc_nativeblob_internal_jdbc_socket_Protocol_offer(
        jvm: Jvm,
        connection: Handle,
        secret: ByteArray,
        limit: jlong,
        prepare_from: jlong,
        parameters: jint,
    ) -> Result<()> {
        let offer = Offer {
            secret: copy_of(jvm, secret)?,
            uploads: Vec::new(),
            limit: limit.try_into().unwrap_or(0),
            prepare_from: prepare_from.try_into().ok(),
            parameters: parameters.try_into().unwrap_or(0),
        };
        CONNECTIONS.write(connection, |it| {
            it.protocol.offer(offer);
            Ok(())
        })
    }

    /// The upload is a copy, so whatever becomes of the blob, it keeps the length that was measured.
    fn Java_org_mariadb_jdbc_nativeblob_internal_jdbc_socket_Protocol_offerAlso(
        _: Jvm,
        connection: Handle,
        blob: Handle,
        is_text: jboolean,
    ) -> Result<()> {
        let bytes = BLOBS.read(blob, |blob| blob.content().duplicate())?;
        CONNECTIONS.write(connection, |it| {
            it.protocol.offer_also(Upload { bytes, is_text })
        })
    }

    fn Java_org_mariadb_jdbc_nativeblob_internal_jdbc_socket_Protocol_hold(
        jvm: Jvm,
        connection: Handle,
        array: ByteArray,
        offset: jint,
        count: jint,
        tag: Tag,
    ) -> Result<()> {
        let bytes = part(jvm, array, offset, count)?;
        CONNECTIONS.write(connection, |it| it.protocol.hold(&bytes, tag))
    }

    fn Java_org_mariadb_jdbc_nativeblob_internal_jdbc_socket_Protocol_takeForServer(
        jvm: Jvm,
        connection: Handle,
        array: ByteArray,
        array_len: jint,
    ) -> Result<jint> {
        let target = jvm.slice(array, array_len, 0, array_len)?;
        CONNECTIONS.write(connection, |it| {
            let bytes = it.protocol.for_server(target.size() as usize)?;
            target.put(0, bytes);
            Ok(to_jint(bytes.len()))
        })
    }

    /// Returns how many tokens were replaced, or -1 if a command is unfinished.
    fn Java_org_mariadb_jdbc_nativeblob_internal_jdbc_socket_Protocol_withdraw(
        _: Jvm,
        connection: Handle,
    ) -> Result<jint> {
        CONNECTIONS.write(connection, |it| {
            Ok(it.protocol.withdraw().map_or(-1, to_jint))
        })
    }

    fn Java_org_mariadb_jdbc_nativeblob_internal_jdbc_socket_Protocol_isQuit(
        jvm: Jvm,
        array: ByteArray,
        offset: jint,
        count: jint,
    ) -> Result<jboolean> {
        wire::is_quit(&part(jvm, array, offset, count)?)
    }

    /// Returns the kind of step, as `Protocol.Step` numbers them, plus 8 if the server then owes
    /// nothing, plus 16 times its count.
    fn Java_org_mariadb_jdbc_nativeblob_internal_jdbc_socket_Protocol_scan(
        jvm: Jvm,
        connection: Handle,
        array: ByteArray,
        offset: jint,
        count: jint,
        description: ByteArray,
    ) -> Result<jint> {
        let input = part(jvm, array, offset, count)?;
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
                describe(jvm, &value, description)?;
                (3, count)
            }
            Step::Value(count) => (4, count),
            Step::Output => (5, 0),
            Step::Send => (6, 0),
        };
        Ok(to_jint(count * 16 + usize::from(is_idle) * 8 + kind))
    }

    fn Java_org_mariadb_jdbc_nativeblob_internal_jdbc_socket_Protocol_takeForDriver(
        jvm: Jvm,
        connection: Handle,
        array: ByteArray,
        offset: jint,
        count: jint,
    ) -> Result<jint> {
        let target = part(jvm, array, offset, count)?;
        CONNECTIONS.write(connection, |it| {
            let count = it.protocol.for_driver().len().min(target.size() as usize);
            target.put(0, &it.protocol.for_driver()[..count]);
            it.protocol.delivered(count);
            Ok(to_jint(count))
        })
    }

    fn Java_org_mariadb_jdbc_nativeblob_internal_jdbc_socket_Protocol_isFollowing(
        _: Jvm,
        connection: Handle,
    ) -> Result<jboolean> {
        CONNECTIONS.read(connection, |it| Ok(it.protocol.is_following()))
    }

    fn Java_org_mariadb_jdbc_nativeblob_internal_jdbc_socket_Protocol_isAnswering(
        _: Jvm,
        connection: Handle,
    ) -> Result<jboolean> {
        CONNECTIONS.read(connection, |it| Ok(it.protocol.is_answering()))
    }

    fn Java_org_mariadb_jdbc_nativeblob_internal_jdbc_socket_Protocol_modeSwitches(
        _: Jvm,
        connection: Handle,
    ) -> Result<u64> {
        CONNECTIONS.read(connection, |it| Ok(it.protocol.mode_switches()))
    }

    fn Java_org_mariadb_jdbc_nativeblob_internal_jdbc_socket_Protocol_expects(
        _: Jvm,
        connection: Handle,
        tag: Tag,
    ) -> Result<jboolean> {
        CONNECTIONS.read(connection, |it| Ok(it.protocol.expects(tag)))
    }
);

/// The streams have checked the range, and the JVM checks each copy again.
fn part(jvm: Jvm, array: ByteArray, offset: jint, count: jint) -> Result<ArraySlice> {
    jvm.slice(array, jint::MAX, offset, count)
}

fn copy_of<const LEN: usize>(jvm: Jvm, array: ByteArray) -> Result<[u8; LEN]> {
    let mut bytes = [0; LEN];
    part(jvm, array, 0, to_jint(LEN))?.copy_to(0, &mut bytes)?;
    Ok(bytes)
}

/// Writes the value's numbers, as big-endian longs, and then its stand-in.
fn describe(jvm: Jvm, value: &Diverted, array: ByteArray) -> Result<()> {
    let numbers = [
        value.place.tag,
        value.place.result.into(),
        value.place.row,
        value.len,
        value.format.code.into(),
        value.format.collation.into(),
    ];
    let numbers = numbers.map(u64::to_be_bytes);
    let target = part(jvm, array, 0, to_jint(size_of_val(&numbers) + STAND_IN))?;
    target.put(0, numbers.as_flattened());
    target.put(size_of_val(&numbers) as u64, &value.stand_in);
    Ok(())
}
