package io.relata.cli;

import io.relata.rddl.RddlInstance;

/** An instance under the name that the user gave it. */
record NamedInstance(String name, RddlInstance instance) {}
