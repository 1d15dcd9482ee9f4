package io.relata.experiment.internal.process;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.function.Function;

/** The other end of one episode at a time. */
interface Peer {
  /** Sends a request, and reads its answer. */
  <T> T ask(ObjectNode request, Function<JsonNode, T> reader);

  /** Whether it can play another episode. */
  boolean isUsable();
}
