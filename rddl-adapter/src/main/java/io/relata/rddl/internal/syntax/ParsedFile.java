package io.relata.rddl.internal.syntax;

import com.google.common.collect.Lists;
import io.relata.compiler.shared.text.Limits;
import io.relata.compiler.shared.text.Source;
import io.relata.rddl.internal.syntax.RddlParser.AssignmentContext;
import io.relata.rddl.internal.syntax.RddlParser.AssignmentsContext;
import io.relata.rddl.internal.syntax.RddlParser.BlockContext;
import io.relata.rddl.internal.syntax.RddlParser.CpfContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.UnbufferedTokenStream;
import org.antlr.v4.runtime.atn.PredictionMode;

/** The blocks of one file. Assignments leave the parse tree as they are read, to save memory. */
public final class ParsedFile {
  private final Source source;
  private final Warnings warnings = new Warnings();
  private final Map<ParserRuleContext, List<Assignment>> assignments = new HashMap<>();
  private final List<BlockContext> blocks;
  private final List<CpfContext> policy;

  private ParsedFile(Source source, boolean isPolicy) {
    this.source = source;
    RddlParser parser = new BoundedParser(new Tokens(source, warnings));
    blocks = isPolicy ? List.of() : parser.file().block();
    policy = isPolicy ? parser.policy().cpf() : List.of();
  }

  public static ParsedFile parse(Source source) {
    return Limits.withDeepStack(() -> new ParsedFile(source, false));
  }

  /** A file of CPFs alone. */
  public static List<CpfContext> parsePolicy(Source source) {
    return Limits.withDeepStack(() -> new ParsedFile(source, true).policy);
  }

  public Source source() {
    return source;
  }

  public List<String> warnings() {
    return warnings.list();
  }

  public <T extends BlockContext> List<T> blocks(Class<T> kind) {
    return blocks.stream().filter(kind::isInstance).map(kind::cast).toList();
  }

  public List<Assignment> assignments(AssignmentsContext section) {
    return assignments.getOrDefault(section, List.of());
  }

  private final class BoundedParser extends RddlParser {
    private final Map<String, String> names = new HashMap<>();
    private int depth;
    private int tokens;
    private int assignmentCount;

    BoundedParser(Tokens lexer) {
      super(new UnbufferedTokenStream<Token>(lexer));
      // Where an expression may go on or end, SLL goes on at once, which is what RDDL means.
      getInterpreter().setPredictionMode(PredictionMode.SLL);
      removeErrorListeners();
      addErrorListener(new SyntaxErrors());
    }

    @Override
    public Token consume() {
      if (++tokens > Limits.TOKENS) {
        throw Places.of(getCurrentToken())
            .error(
                "the file passes the limit of "
                    + Limits.count(Limits.TOKENS)
                    + " tokens outside assignments");
      }
      return super.consume();
    }

    @Override
    public void enterRecursionRule(ParserRuleContext context, int state, int rule, int precedence) {
      if (++depth > Limits.NESTING) {
        throw Limits.tooDeep(Places.of(getCurrentToken()));
      }
      super.enterRecursionRule(context, state, rule, precedence);
    }

    @Override
    public void unrollRecursionContexts(ParserRuleContext parent) {
      depth--;
      super.unrollRecursionContexts(parent);
    }

    @Override
    public void exitRule() {
      ParserRuleContext finished = getContext();
      super.exitRule();
      // This also runs while an error unwinds, when the semicolon has not been reached.
      if (finished instanceof AssignmentContext line
          && line.stop != null
          && line.stop.getTokenIndex() > line.start.getTokenIndex()
          && line.stop.getText().equals(";")) {
        assignments.computeIfAbsent(getContext(), section -> new ArrayList<>()).add(compact(line));
        getContext().removeLastChild();
        tokens -= line.getSourceInterval().length();
      }
    }

    private Assignment compact(AssignmentContext line) {
      if (++assignmentCount > Limits.ASSIGNMENTS) {
        throw Places.of(line.start)
            .error(
                "the file passes the limit of "
                    + Limits.count(Limits.ASSIGNMENTS)
                    + " assignments");
      }
      if (line.negated != null && line.literal() != null) {
        throw Places.of(line.negated).error("an assignment takes '~' or a value, not both");
      }
      int offset = line.NAME().getSymbol().getStartIndex();
      return new Assignment(
          shared(line.NAME().getSymbol()),
          line.symbols() == null
              ? List.of()
              : List.copyOf(Lists.transform(line.symbols().names, this::shared)),
          line.literal() != null
              ? Literal.of(line.literal())
              : new Literal(line.negated == null ? "true" : "false", offset),
          offset);
    }

    private String shared(Token name) {
      return names.computeIfAbsent(name.getText(), Function.identity());
    }
  }
}
