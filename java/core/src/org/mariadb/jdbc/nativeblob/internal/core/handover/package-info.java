/**
 * What a driver hands over to become a NativeBlob or NativeClob, and is converted only when it must
 * be.
 *
 * <p>May import nothing of ours.
 */
@NullMarked
package org.mariadb.jdbc.nativeblob.internal.core.handover;

import org.jspecify.annotations.NullMarked;
