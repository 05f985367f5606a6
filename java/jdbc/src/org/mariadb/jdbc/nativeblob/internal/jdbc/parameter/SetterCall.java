package org.mariadb.jdbc.nativeblob.internal.jdbc.parameter;

import java.sql.JDBCType;
import java.sql.SQLType;
import java.sql.Types;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.nativeblob.internal.jdbc.driver.Setter;
import org.mariadb.jdbc.nativeblob.internal.jdbc.value.Copies;

/** The setter that the application has called for a LOB or an object. */
public final class SetterCall {
  /** The target type of a setter that names none. */
  private static final int ANY_TYPE = Integer.MIN_VALUE;

  /** The constant of {@link Types} that the setter names, or stands for. */
  final int sqlType;

  /** Its length argument, to which some drivers cut a value, if it has one. */
  final OptionalInt length;

  /** Makes that very call on the driver. */
  public final Setter<Object> setter;

  private SetterCall(int sqlType, OptionalInt length, Setter<Object> setter) {
    this.sqlType = sqlType;
    this.length = length;
    this.setter = setter;
  }

  public static SetterCall untyped(Setter<Object> setter) {
    return typed(ANY_TYPE, setter);
  }

  public static SetterCall typed(int type, Setter<Object> setter) {
    return new SetterCall(type, OptionalInt.empty(), setter);
  }

  public static SetterCall typed(@Nullable SQLType type, Setter<Object> setter) {
    return typed(codeOf(type), setter);
  }

  public static SetterCall typed(int type, int length, Setter<Object> setter) {
    return new SetterCall(type, OptionalInt.of(length), setter);
  }

  public static SetterCall typed(@Nullable SQLType type, int length, Setter<Object> setter) {
    return typed(codeOf(type), length, setter);
  }

  /** Returns the constant of {@link Types} for a type; a vendor's own numbers mean nothing here. */
  private static int codeOf(@Nullable SQLType type) {
    return type instanceof JDBCType ? type.getVendorTypeNumber() : Types.JAVA_OBJECT;
  }

  /** Returns the same call, to be treated as one that names another type. */
  public SetterCall as(int otherType) {
    return new SetterCall(otherType, length, setter);
  }

  /** Whether the driver stores all of such a value as it is, and converts nothing. */
  boolean takesWhole(boolean isText) {
    return length.isEmpty() && (isPlain(isText) || isLob(isText) || sqlType == ANY_TYPE);
  }

  /** Whether the type asks for a conversion, which is the driver's to make or refuse. */
  boolean converts(boolean isText) {
    boolean isVague = sqlType == ANY_TYPE || sqlType == Types.OTHER || sqlType == Types.JAVA_OBJECT;
    return !isVague && !isLob(isText) && !isPlain(isText);
  }

  /** Whether the type holds such a value in the row itself, as VARBINARY does a blob's. */
  public boolean isPlain(boolean isText) {
    return isText
        ? sqlType == Types.CHAR
            || sqlType == Types.VARCHAR
            || sqlType == Types.LONGVARCHAR
            || (isNational() && !isLob(true))
        : Copies.isBinaryType(sqlType);
  }

  boolean isLob(boolean isText) {
    return isText ? sqlType == Types.CLOB || sqlType == Types.NCLOB : sqlType == Types.BLOB;
  }

  boolean isNational() {
    return sqlType == Types.NCLOB
        || sqlType == Types.NCHAR
        || sqlType == Types.NVARCHAR
        || sqlType == Types.LONGNVARCHAR;
  }
}
