//! The SQL in which a parameter means what a literal would: each is the whole value of a column.
//!
//! Elsewhere, as in a function, a comparison or a union, a server may give a parameter another type,
//! length or collation. So this accepts a small grammar from end to end, and nothing else:
//!
//! ```text
//! statement   = [SET STATEMENT limit {, limit} FOR] (insert | update) [;]
//! insert      = (INSERT [IGNORE] | REPLACE) [INTO] name
//!               ([(name {, name})] VALUES row {, row} | SET assignments)
//!               [AS name] [ON DUPLICATE KEY UPDATE assignments]
//! update      = UPDATE [IGNORE] name [[AS] name] SET assignments
//!               [WHERE condition {AND condition}] [LIMIT constant]
//! row         = (value {, value})
//! assignments = name = value {, name = value}
//! condition   = expression (comparison expression | IS [NOT] NULL)
//! value       = ? | expression
//! expression  = operand {(+ | -) operand}
//! operand     = [-] (constant | name | VALUES(name) | NOW([constant]) | UUID() ...)
//! ```

/// None of these depends on the statement before, which for an execution is its prepare.
const FUNCTIONS: [&str; 6] = [
    "VALUES",
    "VALUE",
    "NOW",
    "CURRENT_TIMESTAMP",
    "UTC_TIMESTAMP",
    "UUID",
];

pub const TIME_LIMIT: &str = "max_statement_time";

/// What Connector/J sets for a timeout or a row limit.
const LIMITS: [&str; 2] = [TIME_LIMIT, "sql_select_limit"];

/// Words that could pass for a name, and are none.
const MODIFIERS: [&str; 5] = ["DELAYED", "LOW_PRIORITY", "HIGH_PRIORITY", "SELECT", "SET"];

/// Whether `sql` is of the grammar, and its placeholders are those at the offsets in `holes`.
pub fn only_stores(sql: &[u8], holes: &[usize], has_backslash_escapes: bool) -> bool {
    let mut parser = Parser {
        sql,
        at: 0,
        holes,
        has_backslash_escapes,
    };
    parser.statement().is_some() && parser.upcoming().is_empty() && parser.holes.is_empty()
}

/// Each method consumes what it is named for, or gives `None`.
#[derive(Clone, Copy)]
struct Parser<'a> {
    sql: &'a [u8],
    at: usize,
    holes: &'a [usize],
    has_backslash_escapes: bool,
}

impl<'a> Parser<'a> {
    fn statement(&mut self) -> Option<()> {
        if self.has("SET STATEMENT") {
            self.list(",", |it| {
                it.any_of(&LIMITS).and(it.expect("=")).and(it.constant())
            })?;
            self.expect("FOR")?;
        }
        if self.has("UPDATE") {
            self.update()?;
        } else {
            self.any_of(&["INSERT IGNORE", "INSERT", "REPLACE"])?;
            self.insert()?;
        }
        self.has(";");
        Some(())
    }

    fn insert(&mut self) -> Option<()> {
        self.has("INTO");
        self.name()?;
        if self.has("SET") {
            self.assignments()?;
        } else {
            self.maybe(|it| it.in_brackets(Self::name));
            self.any_of(&["VALUES", "VALUE"])?;
            self.list(",", |it| it.in_brackets(Self::value))?;
        }
        self.maybe(|it| it.expect("AS").and(it.name()));
        self.maybe(|it| it.expect("ON DUPLICATE KEY UPDATE").and(it.assignments()));
        Some(())
    }

    fn update(&mut self) -> Option<()> {
        self.has("IGNORE");
        self.name()?;
        self.has("AS");
        self.maybe(Self::name);
        self.expect("SET")?;
        self.assignments()?;
        self.maybe(|it| it.expect("WHERE").and(it.list("AND", Self::condition)));
        self.maybe(|it| it.expect("LIMIT").and(it.constant()));
        Some(())
    }

    fn assignments(&mut self) -> Option<()> {
        self.list(",", |it| it.name().and(it.expect("=")).and(it.value()))
    }

    fn condition(&mut self) -> Option<()> {
        self.expression()?;
        self.any_of(&["IS NULL", "IS NOT NULL"]).or_else(|| {
            self.any_of(&["<=", ">=", "<>", "!=", "=", "<", ">"])?;
            self.expression()
        })
    }

    fn value(&mut self) -> Option<()> {
        self.upcoming();
        match self.holes.split_first() {
            Some((&hole, later)) if hole == self.at => {
                (self.at, self.holes) = (hole + 1, later);
                Some(())
            }
            _ => self.expression(),
        }
    }

    fn expression(&mut self) -> Option<()> {
        self.has("-");
        self.operand()?;
        while self.any_of(&["+", "-"]).is_some() {
            self.operand()?;
        }
        Some(())
    }

    fn operand(&mut self) -> Option<()> {
        let call = |it: &mut Self| {
            it.any_of(&FUNCTIONS).and(it.expect("("))?;
            it.maybe(Self::name);
            it.expect(")")
        };
        (self.maybe(call) || self.maybe(Self::constant) || self.maybe(Self::name)).then_some(())
    }

    /// A number or a string, as the drivers write them.
    fn constant(&mut self) -> Option<()> {
        let rest = self.upcoming();
        if rest.first()?.is_ascii_digit() {
            let is_in_number = |it: &&u8| it.is_ascii_digit() || b".eE".contains(it);
            self.at += rest.iter().take_while(is_in_number).count();
            let goes_on = self.sql.get(self.at).is_some_and(|&it| is_in_word(it));
            return (!goes_on).then_some(());
        }
        self.any_of(&["_binary", "x", "b"]);
        self.quotation(b'\'')
    }

    /// Also a keyword such as NULL or DEFAULT.
    fn name(&mut self) -> Option<()> {
        self.list(".", |it| {
            let word = it
                .upcoming()
                .iter()
                .take_while(|&&it| is_in_word(it))
                .count();
            if word == 0 {
                return it.quotation(b'`').or_else(|| it.quotation(b'"'));
            }
            let is_modifier = it.any_of(&MODIFIERS).is_some();
            (!is_modifier).then(|| it.at += word)
        })
    }

    fn quotation(&mut self, quote: u8) -> Option<()> {
        let text = self.upcoming().strip_prefix(&[quote])?;
        let mut len = 0;
        loop {
            match *text.get(len..)? {
                // Only the server knows whether double quotes are a string or a name.
                [b'\\', ..] if quote == b'"' => return None,
                [b'\\', ..] if quote == b'\'' && self.has_backslash_escapes => len += 2,
                [first, second, ..] if first == quote && second == quote => len += 2,
                [first, ..] if first == quote => break,
                _ => len += 1,
            }
        }
        self.at += len + 2;
        Some(())
    }

    fn in_brackets(&mut self, item: fn(&mut Self) -> Option<()>) -> Option<()> {
        self.expect("(")?;
        self.list(",", item)?;
        self.expect(")")
    }

    fn list(&mut self, separator: &str, item: fn(&mut Self) -> Option<()>) -> Option<()> {
        item(self)?;
        while self.has(separator) {
            item(self)?;
        }
        Some(())
    }

    fn any_of(&mut self, choices: &[&str]) -> Option<()> {
        choices.iter().any(|it| self.has(it)).then_some(())
    }

    fn expect(&mut self, words: &str) -> Option<()> {
        self.has(words).then_some(())
    }

    /// Consumes the words or signs, if all of them come next.
    fn has(&mut self, words: &str) -> bool {
        self.maybe(|it| {
            words.split(' ').map(str::as_bytes).try_for_each(|word| {
                let (start, after) = it.upcoming().split_at_checked(word.len())?;
                let goes_on = after.first().is_some_and(|&next| {
                    (is_in_word(word[0]) && is_in_word(next)) || (word == b"-" && next == b'-')
                });
                (start.eq_ignore_ascii_case(word) && !goes_on).then(|| it.at += word.len())
            })
        })
    }

    /// Consumes nothing unless `part` succeeds.
    fn maybe(&mut self, part: impl FnOnce(&mut Self) -> Option<()>) -> bool {
        let mut ahead = *self;
        part(&mut ahead).map(|()| *self = ahead).is_some()
    }

    /// Skips spaces and plain comments, and returns what follows.
    fn upcoming(&mut self) -> &'a [u8] {
        loop {
            let rest = self.sql[self.at..].trim_ascii_start();
            self.at = self.sql.len() - rest.len();
            let end = match rest {
                [b'/', b'*', b'!' | b'+', ..] | [b'/', b'*', b'M', b'!', ..] => None,
                [b'/', b'*', text @ ..] => text.windows(2).position(|it| it == b"*/"),
                _ => None,
            };
            match end {
                Some(len) => self.at += len + 4,
                None => return rest,
            }
        }
    }
}

fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$' | 0x80..)
}

#[cfg(test)]
mod tests {
    use super::only_stores;

    /// Each `§` is a token's placeholder.
    fn accepts(sql: &str) -> bool {
        let sql = sql.replace('§', "\0");
        let holes: Vec<_> = sql.match_indices('\0').map(|(at, _)| at).collect();
        only_stores(sql.replace('\0', "?").as_bytes(), &holes, true)
    }

    #[test]
    fn whole_values_of_columns_are_accepted() {
        for sql in [
            "INSERT INTO t VALUES (1, §)",
            "/* it's a ? */ insert ignore into `d`.`t``` (a,\"b\") value (§,-1.5E-3), (NULL, §);",
            r"REPLACE t SET a = §, b = 'it''s \' ?', c = _binary 'x', d = X'00', e = NOW(6), f = DEFAULT",
            "INSERT t (a) VALUES (§) AS new ON DUPLICATE KEY UPDATE a = VALUES(a), b = §, n = n + 1",
            "update file f1_0 set data=§,version=2 where f1_0.id=7 and version is not null limit 1",
            "SET STATEMENT max_statement_time=1, SQL_SELECT_LIMIT=5 FOR UPDATE größe SET a = § /* end */",
        ] {
            assert!(accepts(sql), "{sql}");
        }
    }

    #[test]
    fn all_else_is_left_in_text() {
        for sql in [
            "INSERT INTO t VALUES (1, §) UNION ALL VALUES (2, 'x')",
            "INSERT INTO t VALUES (1, §) ORDER BY 1",
            "INSERT INTO t VALUES (§) RETURNING id",
            "INSERT INTO t VALUES (§); SELECT 1",
            "INSERT INTO t VALUES (§, ?)",
            "INSERT INTO t VALUES ((§))",
            "INSERT INTO t VALUES (§ + 1)",
            "INSERT INTO t VALUES (§ 'x')",
            "INSERT INTO t VALUES (_utf8 §)",
            "INSERT INTO t VALUES (UPPER(§))",
            "INSERT INTO t VALUES (§, ROW_COUNT())",
            "INSERT INTO t VALUES (§, @variable)",
            "INSERT INTO t VALUES ('§', 1)",
            "INSERT INTO t VALUES (1 /* § */)",
            "INSERT INTO t VALUES (1 /*! , 2 */, §)",
            "INSERT INTO t VALUES (1 -- 1, §)\n)",
            "INSERT INTO t VALUES (§, 'open)",
            r#"INSERT INTO t VALUES ("\", §)"#,
            "INSERT INTO t SELECT §",
            "INSERT DELAYED t VALUES (§)",
            "UPDATE t SET a = 1 WHERE b = §",
            "UPDATE t, u SET a = §",
            "UPDATE t SET a = § WHERE id IN (SELECT 1)",
            "SET STATEMENT sql_mode='' FOR UPDATE t SET a = §",
            "SELECT §",
        ] {
            assert!(!accepts(sql), "{sql}");
        }
    }

    #[test]
    fn the_mode_decides_where_a_string_ends() {
        let sql = br"INSERT t VALUES ('\', ?)";
        assert!(only_stores(sql, &[sql.len() - 2], false));
        assert!(!only_stores(sql, &[sql.len() - 2], true));
    }
}
