/**
 * Knows what each driver can do, and reads the URL and its options. Only MySQL's driver loads
 * {@code MySqlDialect}.
 *
 * <p>May import {@code error}.
 */
@NullMarked
package org.mariadb.jdbc.nativeblob.internal.jdbc.driver;

import org.jspecify.annotations.NullMarked;
