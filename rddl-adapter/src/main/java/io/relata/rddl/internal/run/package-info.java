/** What evaluates the intermediate form: the interpreter, samplers and matrices. Not API. */
@NullMarked
package io.relata.rddl.internal.run;

import org.jspecify.annotations.NullMarked;
