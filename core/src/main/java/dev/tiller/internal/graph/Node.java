package dev.tiller.internal.graph;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** One operation in a {@link Graph}. Its value is a vector of {@link #width} components. */
public final class Node {
  private final int id;
  private final Op op;
  private final List<Node> arguments;
  private final int width;
  private final Detail detail;
  private final boolean perRow;
  private final boolean varies;
  private final boolean active;
  private final boolean switches;
  private final boolean summed;

  Node(int id, Op op, List<Node> arguments, int width, Detail detail) {
    this.id = id;
    this.op = op;
    this.arguments = arguments;
    this.width = width;
    this.detail = detail;
    boolean readsRows = op == Op.FIELD || op == Op.DRAW || op == Op.PROJECT || op == Op.PROBE;
    boolean rowArgument = false;
    boolean varying = op == Op.VARIABLE || op == Op.SETTING || op == Op.PROBE;
    boolean smoothPath = op == Op.VARIABLE;
    boolean switching = false;
    boolean total = op == Op.TOTAL;
    for (int i = 0; i < arguments.size(); i++) {
      Node argument = arguments.get(i);
      boolean tested = op.kind() == Op.Kind.TEST || (op == Op.IF && i == 0);
      rowArgument |= argument.perRow;
      varying |= argument.varies;
      smoothPath |= argument.active && !tested;
      switching |= argument.switches || (argument.active && tested);
      total |= argument.summed;
    }
    this.perRow = readsRows || (rowArgument && op != Op.TOTAL);
    this.varies = varying;
    this.active = smoothPath;
    this.switches = switching;
    this.summed = total;
  }

  /** The nodes that the roots need, arguments first, without looking inside those that stop. */
  public static List<Node> reachable(Collection<Node> roots, Predicate<Node> stop) {
    Set<Node> seen = new HashSet<>(roots);
    Deque<Node> open = new ArrayDeque<>(seen);
    while (!open.isEmpty()) {
      Node node = open.pop();
      if (!stop.test(node)) {
        for (Node argument : node.arguments) {
          if (seen.add(argument)) {
            open.push(argument);
          }
        }
      }
    }
    List<Node> ordered = new ArrayList<>(seen);
    ordered.sort(Comparator.comparingInt(node -> node.id));
    return ordered;
  }

  public Op op() {
    return op;
  }

  public List<Node> arguments() {
    return arguments;
  }

  public Node argument(int index) {
    return arguments.get(index);
  }

  public int width() {
    return width;
  }

  public Detail detail() {
    return detail;
  }

  /** Whether it differs from row to row. */
  public boolean perRow() {
    return perRow;
  }

  /** Whether it differs from point to point. */
  public boolean varies() {
    return varies;
  }

  /** Whether it has a derivative with respect to the variables. */
  public boolean active() {
    return active;
  }

  /** Whether it holds a test whose outcome depends on the variables. */
  public boolean switches() {
    return switches;
  }

  /** Whether it holds a sum over rows. */
  public boolean summed() {
    return summed;
  }

  /** Whether it is this very constant. */
  public boolean is(double number) {
    return detail instanceof Detail.Scalar scalar && scalar.value() == number;
  }
}
