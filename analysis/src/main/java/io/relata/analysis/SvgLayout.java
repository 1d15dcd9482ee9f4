package io.relata.analysis;

import com.google.common.base.Ascii;
import com.google.common.xml.XmlEscapers;
import io.relata.model.BadInputException;
import java.util.Locale;
import java.util.stream.Collectors;
import org.eclipse.elk.alg.layered.LayeredLayoutProvider;
import org.eclipse.elk.alg.layered.options.LayeredMetaDataProvider;
import org.eclipse.elk.alg.layered.options.LayeredOptions;
import org.eclipse.elk.core.data.LayoutMetaDataService;
import org.eclipse.elk.core.options.CoreOptions;
import org.eclipse.elk.core.options.Direction;
import org.eclipse.elk.core.options.EdgeRouting;
import org.eclipse.elk.core.util.BasicProgressMonitor;
import org.eclipse.elk.graph.ElkEdge;
import org.eclipse.elk.graph.ElkEdgeSection;
import org.eclipse.elk.graph.ElkNode;
import org.eclipse.elk.graph.ElkShape;
import org.eclipse.elk.graph.util.ElkGraphUtil;

/** Lays a {@link Picture} out with the Eclipse Layout Kernel, and writes it as SVG. */
final class SvgLayout {
  private static final int MOST_PARTS = 3000;
  private static final int LONGEST_LABEL = 120;
  // Of the monospaced font.
  private static final double LETTER = 7.3;

  static {
    LayoutMetaDataService.getInstance()
        .registerLayoutMetaDataProviders(new LayeredMetaDataProvider());
  }

  private final Picture picture;
  private final ElkNode root = ElkGraphUtil.createGraph();
  private final StringBuilder svg = new StringBuilder();

  SvgLayout(Picture picture) {
    this.picture = picture;
    if (picture.nodes().size() + picture.edges().size() > MOST_PARTS) {
      throw new BadInputException(
          "the picture has "
              + picture.nodes().size()
              + " nodes and "
              + picture.edges().size()
              + " edges, and SVG is limited to "
              + MOST_PARTS
              + " in all; take DOT, or a part such as one fluent");
    }
    root.setProperty(CoreOptions.DIRECTION, Direction.RIGHT)
        .setProperty(CoreOptions.EDGE_ROUTING, EdgeRouting.POLYLINE)
        .setProperty(CoreOptions.SPACING_NODE_NODE, 12.0)
        .setProperty(LayeredOptions.SPACING_NODE_NODE_BETWEEN_LAYERS, 40.0)
        .setProperty(LayeredOptions.THOROUGHNESS, 2);
    picture
        .nodes()
        .forEach(
            node ->
                ElkGraphUtil.createNode(root)
                    .setDimensions(LETTER * shown(node.label()).length() + 22, 26));
    for (Picture.Edge edge : picture.edges()) {
      ElkEdge laid =
          ElkGraphUtil.createSimpleEdge(
              root.getChildren().get(edge.from()), root.getChildren().get(edge.to()));
      if (!edge.label().isEmpty()) {
        ElkGraphUtil.createLabel(edge.label(), laid)
            .setDimensions(LETTER * shown(edge.label()).length(), 14);
      }
    }
    new LayeredLayoutProvider().layout(root, new BasicProgressMonitor());
  }

  String draw() {
    add(
        "<svg xmlns='http://www.w3.org/2000/svg' width='%.0f' height='%.0f' font-family='monospace'"
            + " font-size='12' text-anchor='middle'>",
        root.getWidth(), root.getHeight());
    add("<rect width='100%%' height='100%%' fill='white'/>");
    add(
        "<marker id='tip' markerWidth='8' markerHeight='8' refX='8' refY='4' orient='auto'><path"
            + " d='M0 1L8 4L0 7z' fill='#596275'/></marker>");
    for (ElkEdge edge : root.getContainedEdges()) {
      ElkEdgeSection line = edge.getSections().get(0);
      add(
          "<polyline points='%.1f,%.1f %s%.1f,%.1f' fill='none' stroke='#596275'"
              + " marker-end='url(#tip)'/>",
          line.getStartX(),
          line.getStartY(),
          line.getBendPoints().stream()
              .map(point -> String.format(Locale.ROOT, "%.1f,%.1f ", point.getX(), point.getY()))
              .collect(Collectors.joining()),
          line.getEndX(),
          line.getEndY());
      edge.getLabels().forEach(label -> text(label, label.getText()));
    }
    for (int i = 0; i < picture.nodes().size(); i++) {
      Picture.Node node = picture.nodes().get(i);
      ElkNode box = root.getChildren().get(i);
      add(
          "<rect x='%.1f' y='%.1f' width='%.1f' height='26' rx='%d' fill='%s' stroke='#596275'/>",
          box.getX(), box.getY(), box.getWidth(), node.kind().boxed ? 2 : 13, node.kind().colour);
      text(box, node.label());
    }
    return svg.append("</svg>\n").toString();
  }

  private void text(ElkShape box, String label) {
    add(
        "<text x='%.1f' y='%.1f'>%s%s</text>",
        box.getX() + box.getWidth() / 2,
        box.getY() + box.getHeight() / 2 + 4,
        XmlEscapers.xmlContentEscaper().escape(shown(label)),
        label.length() > LONGEST_LABEL
            ? "<title>" + XmlEscapers.xmlContentEscaper().escape(label) + "</title>"
            : "");
  }

  private static String shown(String label) {
    return Ascii.truncate(label, LONGEST_LABEL, "...");
  }

  @com.google.errorprone.annotations.FormatMethod
  private void add(String template, Object... values) {
    svg.append(String.format(Locale.ROOT, template, values)).append('\n');
  }
}
