// The parts of the REST API that the console reads, for the type checker.

type CellState = 'failed' | 'uncertain' | 'pending' | 'stopping' | 'accepted' | 'broadcasting' | 'replaced' | 'stopped';
type Problem = { field: string; message: string };
type Caller = {
  name: string;
  role: string;
  categories?: string[];
  messageIdentifiers?: number[];
  wholeNetwork?: boolean;
};
type Settings = {
  localLanguages: string[];
  capProfile: string;
  capProfiles: string[];
  simulator: boolean;
  tileUrl?: string;
  tileAttribution?: string;
};
type Identifier = {
  first: number;
  last: number;
  meaning: string;
  names: string[];
  wea: string | null;
  twin: number | null;
  languageFiltering: boolean;
  test: boolean;
  etws: boolean;
};

type Circle = { lat: number; lon: number; radiusMeters: number };
type Area = {
  cells?: string[];
  trackingAreas?: string[];
  emergencyAreas?: number[];
  geometry?: GeoJSON.GeoJSON;
  circles?: Circle[];
  geocodes?: { scheme: string; value: string }[];
  wholeNetwork?: boolean;
};
type Suggestion = { value?: string; name?: string; trackingArea?: string; cells?: number };
type TextRequest = {
  language: string;
  text: string;
  id?: string;
  area?: Area;
  category?: string;
  startsAt?: string;
  expiresAt?: string;
};
type WarningRequest = {
  category?: string;
  messageIdentifier?: number;
  texts?: TextRequest[];
  area?: Area;
  geofence?: boolean;
  etws?: object;
  serialNumber?: number;
  repetitionSeconds?: number;
  numberOfBroadcasts?: number;
  startsAt?: string;
  expiresAt?: string;
};

type Message = {
  id: string;
  language?: string;
  text?: string;
  messageIdentifier: number;
  warningType?: number;
  serialNumber: number;
  messageCode: number;
  updateNumber: number;
  pages: number;
  cancelled: boolean;
  startsAt?: string;
  endsAt?: string;
  pageTexts?: string[];
  room?: number;
  forcingUcs2?: string[];
};
type Delivery = Record<CellState, number> & {
  cells: number;
  failedAreas?: number;
  pools: { pool: string; state: CellState; cause: string | null }[];
};
type Approval = {
  version: number;
  state: string;
  requestedBy: string;
  requestedAt: string;
  request?: WarningRequest;
  messages: Message[];
  cells: number;
  wholeNetwork: boolean;
  notices: string[];
  decidedBy?: string;
  reason?: string;
};
type Warning = {
  id: string;
  version: number;
  state: string;
  owner: string;
  startsAt: string;
  endsAt: string | null;
  cancelledAt: string | null;
  repetitionSeconds: number;
  messages: Message[];
  delivery: Delivery;
  notices: string[];
  approval: Approval | null;
};
type Preview = {
  state: string | null;
  messages: Message[];
  delivery: Delivery;
  notices: string[];
  problems: Problem[];
};
type Version = {
  version: number;
  change: string;
  createdAt: string;
  author: string;
  request: WarningRequest;
  messages: Message[];
};
type Cause = { state: CellState; cause: string; cells: number };
type Campaign = {
  id?: string;
  name: string;
  state: string;
  owner: string;
  createdAt: string;
  approvedBy?: string;
  recurrence?: { cron: string; timeZone: string };
  nextRunAt?: string;
  lastRunAt?: string;
  lastRun?: string;
  counts: Record<string, number>;
  delivery: Delivery;
  warnings?: Warning[];
  entries?: WarningRequest[];
};

type Member = { cell: string; name?: string; trackingArea?: string; state?: CellState; cause?: string };
type Cluster = {
  lat: number;
  lon: number;
  cells: number;
  states: Partial<Record<CellState, number>>;
  members?: Member[];
};
type CellMap = {
  cells: number;
  unplaced: number;
  technologies: Record<string, number>;
  bounds?: [west: number, south: number, east: number, north: number];
  clusters: Cluster[];
};
type Peer = {
  name: string;
  state: string;
  problem: string | null;
  protocol: string;
  pool: string;
  url?: string;
  nrf?: { url: string };
  host?: string;
  port?: number;
};
type ImportReport = {
  cells: number;
  added: number;
  changed: number;
  removed: number;
  skipped: number;
  problems: Problem[];
  notices: string[];
  columns: { column: string; header: string; unit?: string; sheet?: string }[];
  causes: { cause: string; column?: string; rows: number; first: Problem }[];
};
type AuditEntry = {
  id: number;
  at: string;
  actor: string;
  action: string;
  subject: string;
  detail: object;
  documentSha256: string;
};
type Handset = { cell: string; shown: { messageIdentifier: number; language: string | null; text: string }[] };
type Site = { site: number; trackingAreas: string[]; failed: boolean; handsets: Handset[] };
