/** Simulated displays on loopback sockets, alone or as a school with a server. */
package dev.ctouchfleet.cli.sim;
