/** The serial ports of this machine. */
@NullMarked
package dev.ctouchfleet.serial;

import org.jspecify.annotations.NullMarked;
