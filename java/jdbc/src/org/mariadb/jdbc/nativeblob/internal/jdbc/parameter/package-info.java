/**
 * Gives our values to a driver as parameters and updates.
 *
 * <p>May import {@code value}, {@code driver}, {@code error} and the value classes.
 */
@NullMarked
package org.mariadb.jdbc.nativeblob.internal.jdbc.parameter;

import org.jspecify.annotations.NullMarked;
