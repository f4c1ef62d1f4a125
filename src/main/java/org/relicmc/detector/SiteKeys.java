package org.relicmc.detector;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.relicmc.input.Options;
import org.relicmc.support.Limits;

/** Reads the key {@code sites}: each a name, or a place with the direction of its arms. */
final class SiteKeys {
  /** A site's name heads columns beside these. */
  private static final Set<String> RESERVED = Set.of("signal", "pair", "network");

  private SiteKeys() {}

  /** The sites by name, in the order given. */
  static Map<String, Site> read(Options options) {
    List<Options> items = options.wordsOrMaps("sites", "name");
    options.require(items.size() >= 2, "sites", "give at least two sites, as in [H1, L1]");
    int most = Limits.SITES;
    options.require(items.size() <= most, "sites", "more sites than the limit of " + most);
    Map<String, Site> sites = new LinkedHashMap<>();
    for (Options item : items) {
      boolean named = item.keys().equals(Set.of("name"));
      String name = named ? known(item) : label(item, sites.size() + 1);
      Site site = named ? Objects.requireNonNull(Site.KNOWN.get(name)) : located(item, name);
      options.require(!sites.containsKey(name), "sites", "the name " + name + " is there twice");
      sites.put(name, site);
    }
    return sites;
  }

  private static String known(Options item) {
    String name = item.text("name");
    if (!Site.KNOWN.containsKey(name)) {
      throw item.error(
          "name",
          "unknown site '%s'; use one of %s, or give a place, as in {latitude: 46.5, longitude: -119.4, azimuth: 126}"
              .formatted(name, String.join(", ", Site.KNOWN.keySet())));
    }
    return name;
  }

  private static String label(Options item, int number) {
    if (!item.has("name")) {
      return "site" + number;
    }
    String name = item.text("name");
    if (!name.matches("[A-Za-z][A-Za-z0-9]{0,19}") || RESERVED.contains(name)) {
      throw item.error(
          "name",
          "use up to 20 letters and digits that start with a letter, other than signal, pair and"
              + " network");
    }
    return name;
  }

  private static Site located(Options item, String name) {
    double latitude = degrees(item, "latitude", 90);
    double longitude = degrees(item, "longitude", 360);
    double azimuth = degrees(item, "azimuth", 360);
    double opening = item.number("opening", 90);
    boolean possible = opening >= 1 && opening <= 179;
    item.require(possible, "opening", "it is the angle between the arms, from 1 to 179 degrees");
    boolean atSea =
        latitude != 0 && Math.abs(latitude) <= Math.PI / 2 && Math.abs(longitude) <= 2 * Math.PI;
    if (atSea || opening < Math.PI) {
      String cause = "the %s of %s looks like radians; a site's angles are all in degrees";
      item.warn(cause.formatted(atSea ? "place" : "opening", name));
    }
    return Site.onEarth(latitude, longitude, azimuth, opening);
  }

  private static double degrees(Options item, String key, int most) {
    double value = item.number(key);
    item.require(Math.abs(value) <= most, key, "it is in degrees, from -" + most + " to " + most);
    return value;
  }
}
