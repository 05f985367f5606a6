/**
 * Makes the exceptions, and has the logger.
 *
 * <p>May import nothing of ours.
 */
@NullMarked
package org.mariadb.jdbc.nativeblob.internal.core.error;

import org.jspecify.annotations.NullMarked;
