import { deflateSync } from "node:zlib";

/** A link of version 1, packed by Node's zlib. */
export const linkOf = (yaml, extras) =>
  `#v1=${[yaml, ...(extras ? [JSON.stringify(extras)] : [])].map((text) => deflateSync(text).toString("base64url")).join("&with=")}`;

/** A link of version 1, made with Python's zlib and base64. People keep links: never change this one. */
export const PINNED = {
  fragment:
    "#v1=eJwtjTEKAjEURPucYsA26hJ0i7Se5OsGdyWbH_Kzgoi1pVgJNp7BC9h4GLHzCEawHN68mREWJC4TGofoaOM06HlnmMrU-NyuFzWELluIopS6LXmx2CPvorOI3Ilw0EiUSzSzatrioJbMuRWrgHGpBuoLe50e7-NZ_0XP68CpJ6_ROwo_VUMai3oy11jxEMqjKVNf-M01DQ",
  yaml: "# Caseta de peaje, año 2026 🚗\nunit: s\narrivals: { type: poisson, rate: 240/h }\nbooths:\n  - { name: 現金, type: lognormal, mean: 24, sd: 6.5, count: 2 }\n",
};
