/** Finds the server and calls its API, on the JDK's blocking client, which starts quickly. */
package dev.ctouchfleet.cli.api;
