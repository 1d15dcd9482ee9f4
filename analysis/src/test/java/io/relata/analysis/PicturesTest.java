package io.relata.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.relata.rddl.RddlInstance;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.NodeList;

class PicturesTest {
  private static final RddlInstance LAMPS =
      Texts.instance(
          """
          types { t : object; };
          pvariables {
            WIRE(t, t) : { non-fluent, bool, default = false };
            on(t) : { state-fluent, bool, default = false };
            heat : { state-fluent, real, default = 0.0 };
            press(t) : { action-fluent, bool, default = false };
          };
          cpfs {
            on'(?t) = if (press(?t)) then true else Bernoulli(0.1 + 0.25 * (sum_{?u : t} [WIRE(?u, ?t) ^ on(?u)]));
            heat' = if (heat > 5) then 0 else heat + (exists_{?t : t} [on(?t)]);
          };
          reward = heat;\
          """,
          "objects { t : {a, b, c, d}; }; horizon = 2; non-fluents { WIRE(b, a); WIRE(c, a); };");

  private static Stream<String> arrows(Picture picture) {
    return picture.edges().stream()
        .map(
            edge ->
                picture.nodes().get(edge.from()).label()
                    + " "
                    + edge.label()
                    + "> "
                    + picture.nodes().get(edge.to()).label());
  }

  @Test
  void netsShowWhatEachFluentReads() {
    assertThat(arrows(Pictures.netAround(LAMPS, "on'(a)")))
        .containsExactlyInAnyOrder("press(a) > on'(a)", "on(b) > on'(a)", "on(c) > on'(a)");
    assertThat(arrows(Pictures.liftedNet(LAMPS.domain())))
        .containsExactlyInAnyOrder(
            "press(t) > on'(t)",
            "on(t) > on'(t)",
            "heat > heat'",
            "on(t) > heat'",
            "heat > reward");
    assertThatThrownBy(() -> Pictures.netAround(LAMPS, "onn'(a)"))
        .hasMessageContaining("did you mean 'on'(a)'");
  }

  @Test
  void aDiagramIsReducedAndHasItsConstantsFoldedIn() {
    Picture diagram = Pictures.decisionDiagram(LAMPS, "on'(a)");
    assertThat(diagram.nodes())
        .extracting(Picture.Node::label)
        .containsExactlyInAnyOrder(
            "press(a)",
            "true",
            "on(b)",
            "on(c)",
            "on(c)",
            "Bernoulli(0.1)",
            "Bernoulli(0.35)",
            "Bernoulli(0.6)");
    assertThat(arrows(diagram))
        .contains(
            "press(a) true> true", "on(c) false> Bernoulli(0.35)", "on(c) true> Bernoulli(0.35)");
    assertThat(arrows(Pictures.decisionDiagram(LAMPS, "heat")))
        .contains("5 < heat true> 0", "5 < heat false> heat + 1");
  }

  @Test
  void labelsStayText() throws Exception {
    String label = "<script>\"&\\N";
    Picture picture =
        new Picture(
            List.of(
                new Picture.Node(label, Picture.Kind.FACT),
                new Picture.Node("b", Picture.Kind.OBJECT)),
            List.of(new Picture.Edge(0, 1, "<b>")));
    NodeList texts =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(new ByteArrayInputStream(picture.toSvg().getBytes(StandardCharsets.UTF_8)))
            .getElementsByTagName("text");
    assertThat(IntStream.range(0, texts.getLength()).mapToObj(i -> texts.item(i).getTextContent()))
        .containsExactlyInAnyOrder(label, "b", "<b>");
    assertThat(picture.toDot()).contains("label=\"<script>\\\"&amp;\\\\N\"");
  }
}
