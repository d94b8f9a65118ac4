/** Network ports, gateways and Wake-on-LAN, and loopback listeners for simulated displays. */
@NullMarked
package dev.ctouchfleet.tcp;

import org.jspecify.annotations.NullMarked;
