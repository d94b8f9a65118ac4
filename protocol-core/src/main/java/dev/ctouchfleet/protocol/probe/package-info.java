/** Tools for a line that nobody knows yet. They open it themselves, so nothing else may hold it. */
@NullMarked
package dev.ctouchfleet.protocol.probe;

import org.jspecify.annotations.NullMarked;
