/** Builds a page. The signal ends all that it has begun, once the user leaves. */
type Page = (signal: AbortSignal, id: string) => Promise<HTMLElement>;

type Arcs = (number | Arcs)[];
type Topology = {
  arcs: number[][][];
  transform: { scale: number[]; translate: number[] };
  objects: Record<string, { geometries: { arcs: Arcs }[] }>;
};

interface Window {
  trustedTypes?: { createPolicy(name: string, rules: { createHTML(markup: string): string | null }): unknown };
}
