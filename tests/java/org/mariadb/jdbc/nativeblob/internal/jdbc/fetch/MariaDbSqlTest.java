package org.mariadb.jdbc.nativeblob.internal.jdbc.fetch;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MariaDbSqlTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      value = {
        "SELECT 1;;|SELECT 1",
        "SELECT 1; -- it's done|SELECT 1",
        "SELECT 1; # done;|SELECT 1",
        "SELECT 1 /* ; */|SELECT 1 /* ; */",
        "SELECT ';#'|SELECT ';#'",
        "SELECT '\\';#'|SELECT '\\';#'",
        "SELECT 1 AS `a\\`;|SELECT 1 AS `a\\`",
        "SELECT 1--1;|SELECT 1--1"
      })
  void onlyARealTerminatorIsCutOff(String sql, String expected) {
    assertEquals(expected, MariaDbSql.withoutTerminator(sql));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      value = {
        "select 1; ;|true",
        "/* CALL */ ((SELECT ';'))|true",
        "WITH q AS (SELECT 1) SELECT * FROM q; -- SELECT 2|true",
        "VALUES (1)|true",
        "SELECT 1; SELECT 2|false",
        "SELECT 1; 'a'|false",
        "SELECTION|false",
        "ANALYZE FORMAT=JSON SELECT 1|false",
        "/* SELECT */ CALL p()|false",
        "INSERT INTO t SELECT 1 RETURNING a|false"
      })
  void recognizesOneSelect(String sql, boolean expected) {
    assertEquals(expected, MariaDbSql.isOneSelect(sql));
  }
}
