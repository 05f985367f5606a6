//! The jar's native methods. Each converts, calls and returns.
//!
//! `no_mangle` is sound on all of them because their names are ours alone, and their parameters
//! mirror the `native` declarations in Java. A `u64` crosses as a `long`.

/// Exports each function under its own name, inside the `guard` that its module has in scope.
///
/// It adds JNI's second parameter, the class or the Java value. Being passed keeps a value
/// reachable, so the sweeper cannot free it in mid-call.
macro_rules! exports {
    ($(
        $(#[$doc:meta])*
        fn $name:ident($jvm:tt: Jvm $(, $parameter:ident: $kind:ty)* $(,)?) -> Result<$result:ty>
        $body:block
    )*) => {$(
        $(#[$doc])*
        #[unsafe(no_mangle)]
        extern "system" fn $name(jvm: Jvm, _: jni::sys::jobject $(, $parameter: $kind)*) -> $result {
            let $jvm = jvm;
            guard(jvm, || -> crate::error::Result<$result> { $body })
        }
    )*};
}

mod blob;
mod chars;
mod clob;
#[cfg(feature = "fault-injection")]
mod faults;
mod guard;
mod jvm;
mod pressure;
mod setup;
mod state;
mod value;
mod wire;
