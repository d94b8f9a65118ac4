/** The commands that work through a server. They know it only by its API. */
package dev.ctouchfleet.cli.client;
