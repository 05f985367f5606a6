//! All that the library keeps between calls.

use once_cell::sync::OnceCell;

use crate::blob::Blob;
use crate::clob::Clob;
use crate::error::{Error, Result};
use crate::handles::{HandleTable, Value};
use crate::storage::Store;

pub static BLOBS: HandleTable<Blob> = HandleTable::new();
pub static CLOBS: HandleTable<Clob> = HandleTable::new();
pub static STORE: OnceCell<Store> = OnceCell::new();

impl Value for Blob {
    #[inline]
    fn length(&self) -> u64 {
        self.length()
    }
}

impl Value for Clob {
    const KIND: u32 = 1;

    #[inline]
    fn length(&self) -> u64 {
        self.length()
    }
}

#[inline]
pub fn store() -> Result<&'static Store> {
    match STORE.get() {
        Some(store) => Ok(store),
        None => Err(Error::Internal(
            "the library has not been given its settings",
        )),
    }
}
