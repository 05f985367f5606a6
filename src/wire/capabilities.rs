//! The negotiated features that change the packets.

use super::packet::Fields;

const PROTOCOL_VERSION: u64 = 10;

/// Set by MySQL. MariaDB clears it to say that 32 more capabilities follow.
const MYSQL: u64 = 1;
const COMPRESSION: u64 = 1 << 5 | 1 << 26;
const PROTOCOL_41: u64 = 1 << 9;
const NO_EOF: u64 = 1 << 24;
const OPTIONAL_METADATA: u64 = 1 << 25;
const QUERY_ATTRIBUTES: u64 = 1 << 27;
const PROGRESS_REPORTS: u64 = 1 << 32;
const CACHED_METADATA: u64 = 1 << 36;

#[derive(Debug, Clone, Copy, Default)]
pub struct Capabilities(u64);

impl Capabilities {
    /// Reads the server's greeting.
    pub fn offered(greeting: &[u8]) -> Option<Self> {
        let mut fields = Fields(greeting);
        fields.fixed(1).filter(|&it| it == PROTOCOL_VERSION)?;
        let version_len = fields.0.iter().position(|&byte| byte == 0)? + 1;
        // After the version come the connection's number, part of the seed and a filler.
        let low = fields.skip(version_len + 4 + 8 + 1)?.fixed(2)?;
        let high = fields.skip(3)?.fixed(2)?;
        let extended = fields.skip(7)?.fixed(4).filter(|_| low & MYSQL == 0);
        Some(Self(low | high << 16 | extended.unwrap_or(0) << 32))
    }

    /// Narrows the offer to what the client's login asks for, if such a connection can be followed.
    pub fn agreed(self, login: &[u8]) -> Option<Self> {
        let mut fields = Fields(login);
        let agreed = self.0 & (fields.fixed(4)? | fields.skip(24)?.fixed(4)? << 32);
        let checked = PROTOCOL_41 | COMPRESSION | OPTIONAL_METADATA | PROGRESS_REPORTS;
        (agreed & checked == PROTOCOL_41).then_some(Self(agreed))
    }

    /// Whether a packet marks the end of column definitions.
    pub fn ends_definitions(self) -> bool {
        self.0 & NO_EOF == 0
    }

    /// Whether a query and an execution begin by counting MySQL's query attributes.
    pub fn counts_attributes(self) -> bool {
        self.0 & QUERY_ATTRIBUTES != 0
    }

    /// Whether the server may leave out definitions that it has sent before.
    pub fn caches_metadata(self) -> bool {
        self.0 & CACHED_METADATA != 0
    }
}
