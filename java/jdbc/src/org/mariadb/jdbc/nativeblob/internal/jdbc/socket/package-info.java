/**
 * Sits between a driver and its socket, and moves the bytes that the native protocol names.
 *
 * <p>Three classes extend a driver's own, so only that driver loads them. May import {@code
 * download}, {@code value}, {@code driver}, the core and the value classes.
 */
@NullMarked
package org.mariadb.jdbc.nativeblob.internal.jdbc.socket;

import org.jspecify.annotations.NullMarked;
