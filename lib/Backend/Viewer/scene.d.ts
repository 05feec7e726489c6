// What Scene.cpp writes. Lengths are micrometres, with y down. Sets are hexadecimal digits, four members each.

type Point = [number, number];
/** x, y, width and height. */
type Rect = [number, number, number, number];
type LayerName = "flow" | "deep" | "guards" | "control" | "select" | "electrode";
type Facts = [string, string][];

interface Source { place: string; text: string }

/** A module or a channel. */
interface Part {
  name: string;
  kind: string;
  box?: Rect;
  line?: string;
  /** It is drawn only as its outline. */
  opaque?: boolean;
  facts: Facts;
  source?: Source;
}

/** A control channel or a select line. */
interface Net {
  name: string;
  /** The ports that feed it, and the black boxes that it ends at. */
  inlets: string[];
  layer: LayerName;
  wires: string;
  /** Among boxes, all of its area, since wires leave out what lies inside a part. */
  outline?: string;
  valves: { name: string; box: Rect }[];
}

interface Port { name: string; layer: LayerName; at: Point; role: string; feeds: string }

interface Step {
  start: number;
  seconds: number;
  text: string;
  /** Sets of nets. */
  closed: string;
  pumping: string;
  /** A fluid, or -1 for wash buffer or -2 for several together, and the set of pieces that it fills. */
  wet: [number, string][];
  /** A netlist's paths, as positions in `stops`. */
  flows: number[][];
}

interface Plate {
  radius: number;
  wells: { name: string; id: string; at: Point }[];
  /** What each well is to hold of an input, and an opacity for that. */
  inputs: { heading: string; amounts: string[]; shades: string[] }[];
}

interface Scene {
  die: Rect;
  /** Around the die and all that lies outside it. */
  extent: Rect;
  clearings: Rect[];
  unitless: boolean;
  radius: number;
  layers: { name: LayerName; path: string }[];
  parts: Part[];
  nets: Net[];
  ports: Port[];
  labels: { text: string; at: Point; size: number; upright?: boolean }[];
  /** The flow layer, cut at its valves. */
  pieces: string[];
  fluids: string[];
  /** A fluid that is a blend, and the share of each input in its colour. The rest is wash buffer. */
  blends: [number, [number, number][]][];
  /** Each fluid's colour in a run with dyes. */
  dyes: string[];
  stops: string[];
  steps: Step[];
  plate?: Plate;
  figures: Facts;
  errors: { message: string; places: Point[]; source?: Source }[];
}
