package org.queuecast.agent.source.snmp;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.queuecast.agent.sample.Interner;
import org.queuecast.agent.sample.Placement;
import org.queuecast.agent.source.Role;
import org.queuecast.sample.Buffer;
import org.queuecast.sample.Link;
import org.snmp4j.smi.OID;

/**
 * A queue that can be polled.
 *
 * @param name its name within the router
 * @param formerName the name that it had where names were numbers
 * @param on its interface
 * @param roles what each of its cells holds
 * @param cells its counters
 * @param buffer its limit, where the device gives one
 * @param site what advice needs to know of it
 */
record Pollable(
    String name,
    String formerName,
    Interfaces.Interface on,
    List<Role> roles,
    List<OID> cells,
    Buffer buffer,
    Placement site) {
  private static final Interner<List<Role>> ROLES = new Interner<>();
  private static final Interner<List<OID>> COLUMNS = new Interner<>();

  /**
   * The cells of one row of a table. They are made when they are asked for, as a fleet has
   * millions.
   */
  private static final class Row extends AbstractList<OID> {
    private final List<OID> columns;
    private final long index;

    Row(List<OID> columns, long index) {
      this.columns = columns;
      this.index = index;
    }

    @Override
    public OID get(int slot) {
      return cell(columns.get(slot), index);
    }

    @Override
    public int size() {
      return columns.size();
    }
  }

  /** Returns a queue whose counters are columns of the interface tables, given by role. */
  static Pollable ofColumns(
      String name, Interfaces.Interface on, Map<Role, List<OID>> columns, Placement site) {
    Pollable flat = of(name, name, on, columns, Buffer.UNKNOWN, site);
    return new Pollable(
        name,
        name,
        on,
        flat.roles,
        new Row(COLUMNS.intern(flat.cells), on.index()),
        Buffer.UNKNOWN,
        site);
  }

  /** Returns a column's cell for an interface. */
  static OID cell(OID column, long index) {
    return new OID(column.getValue(), (int) index);
  }

  /** Returns a queue whose counters are given by role. */
  static Pollable of(
      String name,
      String formerName,
      Interfaces.Interface on,
      Map<Role, List<OID>> counters,
      Buffer buffer,
      Placement site) {
    List<Role> roles = new ArrayList<>();
    List<OID> cells = new ArrayList<>();
    new TreeMap<>(counters)
        .forEach(
            (role, own) -> {
              roles.addAll(Collections.nCopies(own.size(), role));
              cells.addAll(own);
            });
    return new Pollable(name, formerName, on, ROLES.intern(roles), cells, buffer, site);
  }

  boolean isInterface() {
    return site.port().isEmpty();
  }

  Link link() {
    return new Link(on.speed() > 0 ? (double) on.speed() : Double.NaN, buffer);
  }

  static List<OID> cells(List<OID> columns, OID index) {
    return columns.stream().map(column -> new OID(column).append(index)).toList();
  }
}
