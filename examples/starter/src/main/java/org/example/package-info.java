/** A project that uses Relata. */
package org.example;
