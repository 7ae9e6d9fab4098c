package mincut.answers;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import mincut.index.ElementLabel;
import mincut.index.Index;
import mincut.index.LinkLabel;
import mincut.index.NodeLabel;
import mincut.index.SharedLabel;
import mincut.pages.Page;
import mincut.pages.Pages;

/** Finds the stored answer of a node, a link or a group, among the outages or the shortages. */
record Directory(Index index, String folder, Page head) {
  private static final long VERSION = 1;
  private static final int NAME_IN_AN_ID = 200;

  /** Where an answer is listed. */
  record Entry(Page page, int place) {
    long integer(String column) {
      return page.integers(column)[place];
    }
  }

  /** Returns the directory of "outages" or of "shortages", or null if it has no head page. */
  static Directory find(Index index, String folder) {
    Page head = index.pages.find(folder + "/about");
    if (head != null && head.integer("version") > VERSION) {
      throw index.refusal("has " + folder + " of a newer format; upgrade the plugin");
    }
    return head == null ? null : new Directory(index, folder, head);
  }

  Entry of(ElementLabel label) {
    if (label instanceof NodeLabel node) {
      Page page = index.pages.holding(folder + "/nodes/", node.rank());
      return new Entry(page, Pages.place(node.rank()));
    }
    if (label instanceof LinkLabel link) {
      return link.row() == null
          ? ofLink(link.ends().code(index.nodeCount), link.units())
          : ofLink(link.row(), 0);
    }
    return ofLink(((SharedLabel) label).row(), 0);
  }

  Entry ofGroup(String property, Object value) {
    int number = List.of(head.texts("groups")).indexOf(Objects.toString(property, ""));
    if (number < 0) {
      throw index.refusal("has no groups by '" + property + "'; sync it with --group");
    }
    String name = GroupNames.of(value, index.transaction);
    int[] start = name.codePoints().limit(NAME_IN_AN_ID).toArray();
    Page page =
        index.pages.find(folder + "/groups/" + number + "/" + new String(start, 0, start.length));
    int place = page == null ? -1 : List.of(page.texts("names")).indexOf(name);
    if (place >= 0) {
      return new Entry(page, place);
    }
    if (GroupNames.isSeveral(value)) {
      throw index.refusal("takes this value for several groups; ask for one at a time");
    }
    throw index.stale("does not know the group '" + name + "'", " if it is new");
  }

  List<Piece> pieces(Entry entry) {
    long[] bounds = entry.page.integers("bounds");
    List<Piece> pieces = new ArrayList<>();
    for (long piece = bounds[entry.place]; piece < bounds[entry.place + 1]; piece++) {
      Page page = index.pages.holding(folder + "/pieces/", piece);
      pieces.add(Piece.at(page, Pages.place(piece), index.nodeCount));
    }
    return pieces;
  }

  private Entry ofLink(long code, long units) {
    Page page = index.pages.get(folder + "/links/" + code % head.integer("linkPages"));
    long[] codes = page.integers("codes");
    for (int place = 0; place < codes.length; place++) {
      if (codes[place] == code && page.integers("units")[place] == units) {
        return new Entry(page, place);
      }
    }
    throw index.pages.damaged();
  }
}
