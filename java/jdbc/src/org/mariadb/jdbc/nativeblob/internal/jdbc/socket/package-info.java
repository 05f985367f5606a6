/**
 * Sits between a driver and its socket, and moves large values from there to native storage.
 *
 * <p>Three classes extend a driver's own, so only that driver loads them. May import {@code send},
 * {@code value}, {@code driver}, the core and the value classes.
 */
@NullMarked
package org.mariadb.jdbc.nativeblob.internal.jdbc.socket;

import org.jspecify.annotations.NullMarked;
