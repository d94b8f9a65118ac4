/** The two dialects: requests to bytes, and bytes to replies. No I/O. */
@NullMarked
package dev.ctouchfleet.protocol.codec;

import org.jspecify.annotations.NullMarked;
