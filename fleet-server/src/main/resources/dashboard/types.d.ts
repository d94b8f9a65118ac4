/** What the HTTP API sends, as far as the dashboard reads it. Times are ISO 8601 instants. */
declare namespace Api {
  type List<T> = { items: T[]; next?: number; warnings?: string[] };
  type Value = string | number;
  type Role = "viewer" | "operator" | "admin";
  type Status = "on" | "standby" | "waking" | "silent" | "unreachable" | "unknown";
  type Step = { set?: string; value?: Value; get?: string; press?: string; wait?: string };

  type Session = {
    name: string;
    role: Role;
    groups: string[];
    hasPassword?: boolean;
    singleSignOn?: boolean;
  };
  type Account = {
    id: string;
    role: Role;
    groups: string[];
    hasPassword?: boolean;
    token?: string;
    email?: string;
    identity?: object;
  };
  type RoleMapping = { id: string; appRole?: string; providerGroup?: string; role: Role; groups: string[] };
  type SingleSignOn = { enabled: boolean; url?: string; provider?: string };
  type Site = { name: string; displayCount: number; hasNode: boolean; thisNode: boolean };

  type SerialPort = { address: string; device: string; description: string };
  type FoundDisplay = {
    id: string;
    listed: boolean;
    address: string;
    setId: number;
    mac?: string;
    models: string[];
  };
  type Fix = { text: string; fields: { address?: string; setId?: number; model?: string } };
  type Search = {
    id: number;
    state: "running" | "done" | "cancelled" | "failed";
    request: { site?: string };
    done: number;
    total: number;
    found: FoundDisplay[];
    silent: string[];
    finding?: { answers: boolean; text: string; fixes: Fix[] };
    problem?: string;
  };

  type Control = {
    kind: "switch" | "level" | "choice";
    help: string;
    min?: number;
    max?: number;
    values?: Value[];
  };
  type Model = {
    id: string;
    title: string;
    baud: number;
    ownPort: boolean;
    readable: boolean;
    port?: number;
    serial: boolean;
    takesPassword: boolean;
    silentInStandby: boolean;
    identifiesBy?: string;
    settings: Record<string, Control>;
    keys: string[];
  };
  type Display = {
    id: string;
    name: string;
    model: string;
    address: string;
    setId: number;
    groups: string[];
    mac?: string;
    wakeAddress?: string;
    site?: string;
    watts?: number;
    status: Status;
    statusDetail?: string;
    hasPassword?: boolean;
    lampHours?: number;
    faults?: string[];
    inputs?: string[];
    lastSeen: string | null;
    settings: Record<string, Value>;
    readAt: Record<string, string>;
    policies: string[];
    notes: string[];
    hold?: Omit<Hold, "target">;
    holds?: Omit<Hold, "target">[];
  };
  type StatusPeriod = { status: Status; from: string; until: string };
  type Timeline = { items: StatusPeriod[]; statusSince?: string; truncated: boolean };
  type WireEvent = { at: string; direction: "sent" | "received" | "note"; hex: string; meaning: string };

  type StepResult = { outcome: string; reason?: string; value?: Value; fault?: boolean };
  type Result = { display: string; outcome: string; reason?: string; fault: boolean; steps: StepResult[] };
  type Job = {
    id: number;
    state: "running" | "done" | "cancelled" | "interrupted";
    origin: "person" | "schedule" | "policy" | "hold" | "booking";
    by: string;
    runBy?: string;
    createdAt: string;
    retryOf?: number;
    retriedBy?: number[];
    target: string[];
    steps: Step[];
    total: number;
    done: number;
    faults: number;
    counts: Record<string, number>;
    results?: Result[];
  };
  type Change = {
    id: number;
    at: string;
    by: string;
    action: string;
    kind: string;
    document: string;
    before?: Record<string, unknown>;
    after?: Record<string, unknown>;
  };

  type When = { days?: string[]; at?: string; cron?: string; once?: string };
  type Schedule = {
    id: string;
    target: string[];
    steps: Step[];
    when: When;
    timeZone: string;
    skip: string[];
    catchUp: string;
    paused: boolean;
    next?: string;
  };
  type Preview = { items: string[]; displayCount: number; warnings: string[] };
  type Occurrence = {
    at: string;
    schedule: string;
    steps: Step[];
    displayCount: number;
    held: number;
    heldBy: { reason: string; displayCount: number; runsAt?: string }[];
    skipped?: string;
  };
  type GoalState = "met" | "pending" | "held" | "failed";
  type RunResult = Record<GoalState, number> & {
    unmet: { display: string; name: string; state: GoalState; reason: string }[];
  };
  type Run = {
    due: string;
    state: "ran" | "missed" | "skipped";
    reason?: string;
    job?: number;
    runBy?: string;
    result?: RunResult;
  };
  type Wisher = { by: string; origin: Job["origin"] };
  type Goal = Wisher & { setting: string; value?: Value; max?: number; state: GoalState; reason?: string };
  type Switching = Wisher & { at: string };
  type Plan = { goals: Goal[]; nextOff: Switching | null; nextOn: Switching | null };
  type Period = { from?: string; until: string; why: string; then?: "off" };
  type Hold = Period & { id: string; target: string[]; within?: string[] };
  type HeldPeriod = Period & Wisher & { wakes: string[]; displayCount: number };
  type Agenda = List<Occurrence> & { holds: HeldPeriod[] };
  type FirstOff = { displayCount: number; first?: { at: string; displayCount: number } };
  type Booking = {
    id: string;
    target: string[];
    host: string;
    wake?: string;
    then?: "off";
    upcoming: { from: string; to: string }[];
    failure?: string;
    warnings?: string[];
  };
  type Room = { name: string; nextOff: { at: string } | null; choices: string[] };
  type Label = { id: string; name: string; url: string; qr: string[] };
  type Range = { from: string; to: string; name: string };
  type CalendarName = {
    name: string;
    counts: boolean;
    weekdays: number;
    days: { from: string; to: string }[];
  };
  type Calendar = {
    id: string;
    source: "ics" | "ranges" | "url";
    host?: string;
    fetchedAt?: string;
    only?: string[];
    except?: string[];
    ranges: Range[];
    upcoming: Range[];
    weekdaysOff: number;
    names: CalendarName[];
    warnings?: string[];
  };

  type Window = { days: string[]; from: string; to: string };
  type Policy = {
    id: string;
    target: string[];
    setting: string;
    max?: number;
    require?: Value;
    maxOn?: string;
    during?: Window[];
    timeZone?: string;
  };

  type Alert = {
    id: number;
    state: "open" | "cleared";
    cause: string;
    text: string;
    displays: string[];
    raisedAt: string;
    clearedAt?: string;
  };
  type Mail = {
    server: string;
    security: string;
    from: string;
    to: string[];
    user?: string;
    oauth?: { tenant: string; clientId: string; tokenUrl?: string; scope?: string };
  };
  type Channel = {
    id: string;
    webhook?: { host: string; format: string };
    email?: Mail;
    morning?: { at: string; days: string[] };
    status?: { state: "working" | "partial" | "retrying" | "failing"; triedAt: string; problem?: string };
  };

  type Hours = {
    onHours: number;
    outsideHours: number;
    standbyHours: number;
    unknownHours: number;
    kwh?: number;
    outsideCost?: number;
  };
  type Sum = Hours & {
    displayCount: number;
    metered: number;
    onHoursByDay: number[];
    weeks: (Hours & { from: string; days: number })[];
  };
  type Usage = {
    days: string[];
    timeZone: string;
    energyPrice?: number;
    currency?: string;
    total: Sum;
    groups: (Sum & { name: string })[];
    displays: (Hours & { id: string; name: string; removed?: boolean })[];
  };

  type FieldChange = { field: string; from: unknown; to: unknown };
  type SheetColumn = { header: string; key: string; example?: string; fields: string[] };
  type SheetLayout = { columns?: SheetColumn[]; sheet?: string; sheets?: string[] };
  type Import = SheetLayout & {
    added: string[];
    changed: { id: string; fields: FieldChange[] }[];
    unchanged: number;
    removed: string[];
    ignoredColumns: string[];
    skipped: RowError[];
    rows: { titles: number[] };
    warnings: string[];
  };
  type Apply = {
    changes: { kind: string; id: string; action: string; fields: FieldChange[] }[];
    unchanged: number;
    warnings: string[];
  };
  type RowError = { row?: number; line?: number; column?: string; detail: string };

  type Event =
    | { name: "snapshot"; data: { at: string; displays: Display[]; jobs: Job[]; alerts: Alert[] } }
    | { name: "display"; data: Display }
    | { name: "display-removed"; data: { id: string } }
    | { name: "job"; data: Job }
    | { name: "alert"; data: Alert }
    | { name: "config"; data: { kind: string } };
}

/** Anything that can be drawn. */
type Child = import("preact").JSX.Element | string | number | boolean | null | undefined | Child[];

/** A value to choose, and its text. */
type Choice = [value: string, text: string];

/** Neither is there while the first read runs. After a failed read, `data` is the last that came. */
type Loaded<T> = { data?: T; error?: string };

/** A value and the way to change it. */
type Bound<T> = { value: T; onChange: (value: T) => void };
