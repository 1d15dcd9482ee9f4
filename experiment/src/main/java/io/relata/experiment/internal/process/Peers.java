package io.relata.experiment.internal.process;

import io.relata.data.ModelJson;
import io.relata.data.shared.JsonText;
import io.relata.model.BaseModel;
import io.relata.model.Environment;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedDeque;
import org.jspecify.annotations.Nullable;

/** Lends each episode in progress a peer. Safe for many threads. */
public abstract class Peers {
  private final Deque<Peer> idle = new ConcurrentLinkedDeque<>();
  private @Nullable BaseModel model;

  Peers() {}

  public abstract Environment newEnvironment(String instance);

  public abstract void close();

  abstract Peer newPeer(String instance);

  final synchronized BaseModel model(String instance) {
    if (model == null) {
      Peer peer = take(instance);
      model =
          peer.ask(
              JsonText.object().put("type", "describe"),
              json -> {
                JsonText.checkKeys(
                    json,
                    List.of("formatVersion", "partiallyObserved", "types", "enums", "predicates"));
                return ModelJson.read(json);
              });
      giveBack(peer);
    }
    return model;
  }

  final Peer take(String instance) {
    Peer peer = idle.pollFirst();
    return peer != null ? peer : newPeer(instance);
  }

  final void giveBack(Peer peer) {
    if (peer.isUsable()) {
      idle.addFirst(peer);
    }
  }
}
