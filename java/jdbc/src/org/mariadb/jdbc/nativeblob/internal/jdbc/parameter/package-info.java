/**
 * A statement's one table of parameters: our own values on any driver, and under {@code direct} all
 * that may be large.
 *
 * <p>May import {@code socket}, {@code value}, {@code driver}, the core and the value classes.
 */
@NullMarked
package org.mariadb.jdbc.nativeblob.internal.jdbc.parameter;

import org.jspecify.annotations.NullMarked;
