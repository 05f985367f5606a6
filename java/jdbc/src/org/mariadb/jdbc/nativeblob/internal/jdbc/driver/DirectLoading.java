package org.mariadb.jdbc.nativeblob.internal.jdbc.driver;

/**
 * Marks a connection whose large values go from the socket to native storage. Ask for it with
 * {@code isWrapperFor}, which reaches through pools.
 */
public interface DirectLoading {}
