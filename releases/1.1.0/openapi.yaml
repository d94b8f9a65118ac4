openapi: 3.1.0
info:
  title: ctouch-fleet
  version: "1"
  description: |
    Controls a fleet of CTOUCH displays. `x-role` is the least role that an operation needs.
    A request is refused (422) if it has an unknown field or, under `/api/v1`, an unknown or repeated query parameter,
    or a flag that is neither `true` nor `false`.
    Later releases may add fields to answers, values to their enums, and types of event; a client must accept these.
servers:
  - url: /
security:
  - token: []
  - cookie: []
tags:
  - {name: Displays, description: The inventory and what is known of it.}
  - {name: Jobs, description: Everything that changes a display.}
  - {name: Schedules, description: "Jobs at set times, holidays and holds."}
  - {name: Policies, description: Caps and required values.}
  - {name: Rooms, description: "A room's own page, and its label."}
  - {name: Files, description: "Import, export and backup."}
  - {name: History, description: "What happens, and what has happened."}
  - {name: Alerts, description: "What needs attention, and who is told."}
  - {name: Access, description: "Users, tokens and sessions."}
  - {name: Server, description: Health and metrics.}

paths:
  /api/v1/displays:
    get:
      operationId: listDisplays
      tags: [Displays]
      summary: List the displays
      x-role: viewer
      parameters:
        - {name: target, in: query, description: "Only these: the terms of a target, separated by commas.", schema: {type: string}}
      responses:
        "200":
          description: In order of id.
          content:
            application/json: {schema: {$ref: "#/components/schemas/DisplayList"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
    post:
      operationId: addDisplay
      tags: [Displays]
      summary: "Add a display under an id made from its name, as an import does"
      x-role: admin
      parameters:
        - {$ref: "#/components/parameters/dryRun"}
        - {$ref: "#/components/parameters/force"}
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/DisplayInput"}}
      responses:
        "201":
          description: Added. It needs a `name`; if the id is taken, the answer is 409.
          content:
            application/json: {schema: {$ref: "#/components/schemas/Display"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/displays/edit:
    post:
      operationId: editDisplays
      tags: [Displays]
      summary: "Change all the displays of a target, or none"
      x-role: admin
      parameters:
        - {$ref: "#/components/parameters/dryRun"}
        - {$ref: "#/components/parameters/force"}
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/DisplaysEditInput"}}
      responses:
        "200":
          description: The displays that changed.
          content:
            application/json: {schema: {$ref: "#/components/schemas/DisplayChanges"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/displays/remove:
    post:
      operationId: removeDisplays
      tags: [Displays]
      summary: "Remove all the displays of a target, or none"
      x-role: admin
      parameters:
        - {$ref: "#/components/parameters/dryRun"}
        - {$ref: "#/components/parameters/force"}
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/DisplaysRemovalInput"}}
      responses:
        "200":
          description: The displays that were removed.
          content:
            application/json: {schema: {$ref: "#/components/schemas/DisplayChanges"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/displays/{id}:
    parameters: [{$ref: "#/components/parameters/id"}]
    get:
      operationId: getDisplay
      tags: [Displays]
      summary: Read a display
      x-role: viewer
      responses:
        "200":
          description: The display.
          headers: {ETag: {$ref: "#/components/headers/ETag"}}
          content:
            application/json: {schema: {$ref: "#/components/schemas/Display"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
    put:
      operationId: putDisplay
      tags: [Displays]
      summary: Add or replace a display
      x-role: admin
      parameters:
        - {$ref: "#/components/parameters/dryRun"}
        - {$ref: "#/components/parameters/ifMatch"}
        - {$ref: "#/components/parameters/ifNoneMatch"}
        - {$ref: "#/components/parameters/force"}
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/DisplayInput"}}
      responses:
        "200":
          description: Replaced.
          headers: {ETag: {$ref: "#/components/headers/ETag"}}
          content:
            application/json: {schema: {$ref: "#/components/schemas/Display"}}
        "201":
          description: Added.
          headers: {ETag: {$ref: "#/components/headers/ETag"}}
          content:
            application/json: {schema: {$ref: "#/components/schemas/Display"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
    patch:
      operationId: patchDisplay
      tags: [Displays]
      summary: Change some fields of a display
      description: "A client that cannot send PATCH may POST with `X-HTTP-Method-Override: PATCH`."
      x-role: admin
      parameters:
        - {$ref: "#/components/parameters/dryRun"}
        - {$ref: "#/components/parameters/ifMatch"}
        - {$ref: "#/components/parameters/force"}
      requestBody:
        required: true
        content:
          application/merge-patch+json: {schema: {$ref: "#/components/schemas/DisplayPatchInput"}}
          application/json: {schema: {$ref: "#/components/schemas/DisplayPatchInput"}}
      responses:
        "200":
          description: Changed.
          headers: {ETag: {$ref: "#/components/headers/ETag"}}
          content:
            application/json: {schema: {$ref: "#/components/schemas/Display"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: deleteDisplay
      tags: [Displays]
      summary: Remove a display
      x-role: admin
      parameters:
        - {$ref: "#/components/parameters/dryRun"}
        - {$ref: "#/components/parameters/ifMatch"}
        - {$ref: "#/components/parameters/force"}
      responses:
        "200": {$ref: "#/components/responses/RemovedWithWarnings"}
        "204":
          description: Removed.
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/displays/{id}/timeline:
    parameters: [{$ref: "#/components/parameters/id"}]
    get:
      operationId: getTimeline
      tags: [Displays]
      summary: List the periods of a display's status
      x-role: viewer
      parameters:
        - {$ref: "#/components/parameters/since"}
        - {$ref: "#/components/parameters/until"}
      responses:
        "200":
          description: By default, of the last seven days.
          content:
            application/json: {schema: {$ref: "#/components/schemas/Timeline"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/displays/{id}/trace:
    parameters: [{$ref: "#/components/parameters/id"}]
    get:
      operationId: getTrace
      tags: [Displays]
      summary: Read the latest bytes on a display's line
      x-role: viewer
      responses:
        "200":
          description: Oldest first.
          content:
            application/json: {schema: {$ref: "#/components/schemas/WireEventList"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/displays/{id}/plan:
    parameters: [{$ref: "#/components/parameters/id"}]
    get:
      operationId: getPlan
      tags: [Displays]
      summary: "Say what is wanted of a display, and when it next goes off and on"
      x-role: viewer
      responses:
        "200":
          description: The plan as it stands.
          content:
            application/json: {schema: {$ref: "#/components/schemas/Plan"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/groups:
    get:
      operationId: listGroups
      tags: [Displays]
      summary: List the groups
      x-role: viewer
      responses:
        "200":
          description: Each group that has a display.
          content:
            application/json: {schema: {$ref: "#/components/schemas/GroupList"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/groups/{name}/rename:
    parameters: [{name: name, in: path, required: true, schema: {type: string}}]
    post:
      operationId: renameGroup
      tags: [Displays]
      summary: Rename a group in everything that names it
      x-role: admin
      parameters:
        - {$ref: "#/components/parameters/dryRun"}
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/GroupRenameInput"}}
      responses:
        "200":
          description: Renamed. If the new name is in use, the answer is 409.
          content:
            application/json: {schema: {$ref: "#/components/schemas/GroupRename"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/models:
    get:
      operationId: listModels
      tags: [Displays]
      summary: List the models with their settings and keys
      x-role: viewer
      responses:
        "200":
          description: The catalogue.
          content:
            application/json: {schema: {$ref: "#/components/schemas/ModelList"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/displays/{id}/identify:
    parameters: [{$ref: "#/components/parameters/id"}]
    post:
      operationId: identifyDisplay
      tags: [Displays]
      summary: Have a screen that is on show itself for a few seconds
      description: A 422 if its model has no `identifiesBy`, and a 409 if it is not on or a policy fixes its label.
      x-role: operator
      parameters:
        - {$ref: "#/components/parameters/wait"}
      responses:
        "200":
          description: The finished job.
          content:
            application/json: {schema: {$ref: "#/components/schemas/Job"}}
        "202": {$ref: "#/components/responses/RunningJob"}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/searches:
    post:
      operationId: startSearch
      tags: [Displays]
      summary: Scan a range or probe an address, by reads only
      description: The site's own node does it, one at a time and for at most five minutes. Otherwise the answer is 409.
      x-role: admin
      parameters:
        - {name: wait, in: query, schema: {type: boolean, default: false}, description: Answer when the search has ended.}
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/SearchRequest"}}
      responses:
        "200":
          description: It has ended.
          content:
            application/json: {schema: {$ref: "#/components/schemas/Search"}}
        "202":
          description: It is running.
          content:
            application/json: {schema: {$ref: "#/components/schemas/Search"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/searches/{id}:
    parameters: [{$ref: "#/components/parameters/id"}]
    get:
      operationId: getSearch
      tags: [Displays]
      summary: Read one of the last 20 searches
      x-role: admin
      parameters:
        - {name: wait, in: query, schema: {type: boolean, default: false}, description: Answer when the search has ended.}
      responses:
        "200":
          description: What it has found so far.
          content:
            application/json: {schema: {$ref: "#/components/schemas/Search"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: cancelSearch
      tags: [Displays]
      summary: Stop a search
      x-role: admin
      responses:
        "200":
          description: What it had found.
          content:
            application/json: {schema: {$ref: "#/components/schemas/Search"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/serial-ports:
    get:
      operationId: listSerialPorts
      tags: [Displays]
      summary: List the serial ports of a site's node
      x-role: admin
      parameters:
        - {name: site, in: query, schema: {type: string, default: default}, description: Only matters with several nodes.}
      responses:
        "200":
          description: The ports.
          content:
            application/json: {schema: {$ref: "#/components/schemas/SerialPortList"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/sites:
    get:
      operationId: listSites
      tags: [Displays]
      summary: List the sites
      x-role: viewer
      responses:
        "200":
          description: Each site that has a display.
          content:
            application/json: {schema: {$ref: "#/components/schemas/SiteList"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/jobs:
    post:
      operationId: startJob
      tags: [Jobs]
      summary: Run steps on a target
      x-role: operator
      parameters:
        - {$ref: "#/components/parameters/wait"}
        - {$ref: "#/components/parameters/dryRun"}
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/JobInput"}}
      responses:
        "200":
          description: "The finished job; with `dryRun`, what it would do."
          content:
            application/json: {schema: {oneOf: [{$ref: "#/components/schemas/Job"}, {$ref: "#/components/schemas/JobPreviewList"}]}}
        "202": {$ref: "#/components/responses/RunningJob"}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
    get:
      operationId: listJobs
      tags: [Jobs]
      summary: "List jobs, newest first"
      x-role: viewer
      parameters:
        - {name: display, in: query, schema: {type: string}, description: "Only jobs with a result for this display, which is then included."}
        - {name: origin, in: query, schema: {$ref: "#/components/schemas/Origin"}, description: Who asked.}
        - {name: outcome, in: query, schema: {$ref: "#/components/schemas/Outcome"}, description: Only jobs with this outcome.}
        - {$ref: "#/components/parameters/since"}
        - {$ref: "#/components/parameters/until"}
        - {$ref: "#/components/parameters/before"}
        - {$ref: "#/components/parameters/limit"}
        - {$ref: "#/components/parameters/format"}
      responses:
        "200":
          description: "One page, or with `format=csv` every result."
          content:
            application/json: {schema: {$ref: "#/components/schemas/JobPage"}}
            text/csv: {}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/jobs/{id}:
    parameters: [{$ref: "#/components/parameters/id"}]
    get:
      operationId: getJob
      tags: [Jobs]
      summary: Read a job
      x-role: viewer
      parameters:
        - {$ref: "#/components/parameters/wait"}
      responses:
        "200":
          description: "The job, with its results so far."
          content:
            application/json: {schema: {$ref: "#/components/schemas/Job"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: cancelJob
      tags: [Jobs]
      summary: Withdraw the steps that have not been sent
      x-role: operator
      parameters:
        - {$ref: "#/components/parameters/wait"}
      responses:
        "200": {$ref: "#/components/responses/FinishedJob"}
        "202": {$ref: "#/components/responses/RunningJob"}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/jobs/{id}/retry:
    parameters: [{$ref: "#/components/parameters/id"}]
    post:
      operationId: retryJob
      tags: [Jobs]
      summary: Run a job again on the displays where it failed
      x-role: operator
      parameters:
        - {$ref: "#/components/parameters/wait"}
        - {$ref: "#/components/parameters/dryRun"}
      responses:
        "200":
          description: "The finished job; with `dryRun`, what it would do."
          content:
            application/json: {schema: {oneOf: [{$ref: "#/components/schemas/Job"}, {$ref: "#/components/schemas/JobPreviewList"}]}}
        "202": {$ref: "#/components/responses/RunningJob"}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/schedules:
    get:
      operationId: listSchedules
      tags: [Schedules]
      summary: List the schedules
      x-role: viewer
      responses:
        "200":
          description: In order of id.
          content:
            application/json: {schema: {$ref: "#/components/schemas/ScheduleList"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/schedules/{id}:
    parameters: [{$ref: "#/components/parameters/id"}]
    get:
      operationId: getSchedule
      tags: [Schedules]
      summary: Read a schedule
      x-role: viewer
      responses:
        "200":
          description: The schedule.
          headers: {ETag: {$ref: "#/components/headers/ETag"}}
          content:
            application/json: {schema: {$ref: "#/components/schemas/Schedule"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
    put:
      operationId: putSchedule
      tags: [Schedules]
      summary: Add or replace a schedule
      x-role: admin
      parameters:
        - {$ref: "#/components/parameters/dryRun"}
        - {$ref: "#/components/parameters/ifMatch"}
        - {$ref: "#/components/parameters/ifNoneMatch"}
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/ScheduleInput"}}
      responses:
        "200":
          description: Replaced.
          headers: {ETag: {$ref: "#/components/headers/ETag"}}
          content:
            application/json: {schema: {$ref: "#/components/schemas/Schedule"}}
        "201":
          description: Added.
          headers: {ETag: {$ref: "#/components/headers/ETag"}}
          content:
            application/json: {schema: {$ref: "#/components/schemas/Schedule"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: deleteSchedule
      tags: [Schedules]
      summary: Remove a schedule
      x-role: admin
      parameters:
        - {$ref: "#/components/parameters/dryRun"}
        - {$ref: "#/components/parameters/ifMatch"}
      responses:
        "200": {$ref: "#/components/responses/RemovedWithWarnings"}
        "204":
          description: Removed.
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/schedules/{id}/next:
    parameters: [{$ref: "#/components/parameters/id"}]
    get:
      operationId: listNextRuns
      tags: [Schedules]
      summary: Say when a schedule will run
      x-role: viewer
      parameters:
        - {$ref: "#/components/parameters/from"}
        - {name: count, in: query, schema: {type: integer, minimum: 1, default: 5}, description: How many times.}
      responses:
        "200":
          description: Skipped days are left out.
          content:
            application/json: {schema: {$ref: "#/components/schemas/InstantList"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/schedules/{id}/runs:
    parameters: [{$ref: "#/components/parameters/id"}]
    get:
      operationId: listRuns
      tags: [Schedules]
      summary: List a schedule's past occurrences
      x-role: viewer
      parameters:
        - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 1000, default: 50}, description: How many.}
        - {name: byHand, in: query, schema: {type: boolean, default: false}, description: Also list the runs that people started.}
      responses:
        "200":
          description: Newest first.
          content:
            application/json: {schema: {$ref: "#/components/schemas/RunList"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/schedules/{id}/run:
    parameters: [{$ref: "#/components/parameters/id"}]
    post:
      operationId: runSchedule
      tags: [Schedules]
      summary: Run a schedule now
      x-role: admin
      parameters:
        - {$ref: "#/components/parameters/wait"}
        - {$ref: "#/components/parameters/dryRun"}
      responses:
        "200":
          description: "The finished job; with `dryRun`, what it would do."
          content:
            application/json: {schema: {oneOf: [{$ref: "#/components/schemas/Job"}, {$ref: "#/components/schemas/JobPreviewList"}]}}
        "202": {$ref: "#/components/responses/RunningJob"}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/schedules/{id}/pause:
    parameters: [{$ref: "#/components/parameters/id"}]
    post:
      operationId: pauseSchedule
      tags: [Schedules]
      summary: Pause a schedule
      x-role: admin
      parameters:
        - {$ref: "#/components/parameters/dryRun"}
        - {$ref: "#/components/parameters/ifMatch"}
      responses:
        "200":
          description: The schedule.
          headers: {ETag: {$ref: "#/components/headers/ETag"}}
          content:
            application/json: {schema: {$ref: "#/components/schemas/Schedule"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/schedules/{id}/resume:
    parameters: [{$ref: "#/components/parameters/id"}]
    post:
      operationId: resumeSchedule
      tags: [Schedules]
      summary: Resume a schedule
      x-role: admin
      parameters:
        - {$ref: "#/components/parameters/dryRun"}
        - {$ref: "#/components/parameters/ifMatch"}
      responses:
        "200":
          description: The schedule.
          headers: {ETag: {$ref: "#/components/headers/ETag"}}
          content:
            application/json: {schema: {$ref: "#/components/schemas/Schedule"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/agenda:
    get:
      operationId: getAgenda
      tags: [Schedules]
      summary: List the coming runs of all schedules
      x-role: viewer
      parameters:
        - {$ref: "#/components/parameters/from"}
        - {name: days, in: query, schema: {type: integer, minimum: 1, maximum: 62, default: 7}, description: How far ahead.}
      responses:
        "200":
          description: In order of time.
          content:
            application/json: {schema: {$ref: "#/components/schemas/Agenda"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/agenda/preview:
    post:
      operationId: previewSchedule
      tags: [Schedules]
      summary: "Say what a schedule would do, without saving it"
      x-role: viewer
      parameters:
        - {$ref: "#/components/parameters/from"}
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/ScheduleInput"}}
      responses:
        "200":
          description: Its next five runs.
          content:
            application/json: {schema: {$ref: "#/components/schemas/SchedulePreview"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/calendars:
    get:
      operationId: listCalendars
      tags: [Schedules]
      summary: List the calendars
      x-role: viewer
      responses:
        "200":
          description: In order of id.
          content:
            application/json: {schema: {$ref: "#/components/schemas/CalendarList"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/calendars/{id}:
    parameters: [{$ref: "#/components/parameters/id"}]
    get:
      operationId: getCalendar
      tags: [Schedules]
      summary: Read a calendar
      x-role: viewer
      responses:
        "200":
          description: The calendar.
          headers: {ETag: {$ref: "#/components/headers/ETag"}}
          content:
            application/json: {schema: {$ref: "#/components/schemas/Calendar"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
    put:
      operationId: putCalendar
      tags: [Schedules]
      summary: Add or replace a calendar
      description: "A `url` is fetched at once; if that fails, a 502 says why and nothing is saved. JSON with nothing but `only` and `except` keeps the calendar's source and events."
      x-role: admin
      parameters:
        - {name: only, in: query, schema: {type: string}, description: "As the field, separated by commas."}
        - {name: except, in: query, schema: {type: string}, description: "As the field, separated by commas."}
        - {$ref: "#/components/parameters/dryRun"}
        - {$ref: "#/components/parameters/ifMatch"}
        - {$ref: "#/components/parameters/ifNoneMatch"}
      requestBody:
        required: true
        content:
          text/calendar: {}
          application/json: {schema: {$ref: "#/components/schemas/CalendarInput"}}
      responses:
        "200":
          description: Replaced.
          headers: {ETag: {$ref: "#/components/headers/ETag"}}
          content:
            application/json: {schema: {$ref: "#/components/schemas/Calendar"}}
        "201":
          description: Added.
          headers: {ETag: {$ref: "#/components/headers/ETag"}}
          content:
            application/json: {schema: {$ref: "#/components/schemas/Calendar"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: deleteCalendar
      tags: [Schedules]
      summary: Remove a calendar
      x-role: admin
      parameters:
        - {$ref: "#/components/parameters/dryRun"}
        - {$ref: "#/components/parameters/ifMatch"}
      responses:
        "200": {$ref: "#/components/responses/RemovedWithWarnings"}
        "204":
          description: Removed.
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/calendars/{id}/refresh:
    parameters: [{$ref: "#/components/parameters/id"}]
    post:
      operationId: refreshCalendar
      tags: [Schedules]
      summary: Fetch a subscribed calendar now
      x-role: admin
      parameters:
        - {name: force, in: query, schema: {type: boolean, default: false}, description: Take a feed that has suddenly lost most of its days off.}
      responses:
        "200":
          description: It was fetched. Otherwise a 502 says why not, and the last good copy stays.
          content:
            application/json: {schema: {$ref: "#/components/schemas/Calendar"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/holds:
    get:
      operationId: listHolds
      tags: [Schedules]
      summary: List the holds
      x-role: viewer
      responses:
        "200":
          description: In order of id.
          content:
            application/json: {schema: {$ref: "#/components/schemas/HoldList"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/holds/{id}:
    parameters: [{$ref: "#/components/parameters/id"}]
    get:
      operationId: getHold
      tags: [Schedules]
      summary: Read a hold
      x-role: viewer
      responses:
        "200":
          description: The hold.
          headers: {ETag: {$ref: "#/components/headers/ETag"}}
          content:
            application/json: {schema: {$ref: "#/components/schemas/Hold"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
    put:
      operationId: putHold
      tags: [Schedules]
      summary: Add or replace a hold
      x-role: operator
      parameters:
        - {$ref: "#/components/parameters/dryRun"}
        - {$ref: "#/components/parameters/ifMatch"}
        - {$ref: "#/components/parameters/ifNoneMatch"}
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/HoldInput"}}
      responses:
        "200":
          description: Replaced.
          headers: {ETag: {$ref: "#/components/headers/ETag"}}
          content:
            application/json: {schema: {$ref: "#/components/schemas/Hold"}}
        "201":
          description: Added.
          headers: {ETag: {$ref: "#/components/headers/ETag"}}
          content:
            application/json: {schema: {$ref: "#/components/schemas/Hold"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: deleteHold
      tags: [Schedules]
      summary: Remove a hold
      x-role: operator
      parameters:
        - {$ref: "#/components/parameters/dryRun"}
        - {$ref: "#/components/parameters/ifMatch"}
      responses:
        "200": {$ref: "#/components/responses/RemovedWithWarnings"}
        "204":
          description: Removed.
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/displays/{id}/holds:
    parameters: [{$ref: "#/components/parameters/id"}]
    delete:
      operationId: endHolds
      tags: [Schedules]
      summary: End the holds that a display is under
      x-role: operator
      parameters: [{$ref: "#/components/parameters/dryRun"}]
      responses:
        "200":
          description: Holds that are booked ahead stay.
          content:
            application/json: {schema: {$ref: "#/components/schemas/EndedHolds"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/agenda/next-off:
    post:
      operationId: getFirstPowerOff
      tags: [Schedules]
      summary: Say when the first of some displays goes off
      x-role: viewer
      parameters: [{$ref: "#/components/parameters/from"}]
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/SomeDisplays"}}
      responses:
        "200":
          description: To the minute.
          content:
            application/json: {schema: {$ref: "#/components/schemas/FirstPowerOff"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/displays/{id}/room-link:
    parameters: [{$ref: "#/components/parameters/id"}]
    get:
      operationId: getRoomLink
      tags: [Rooms]
      summary: Give the link to a room's page
      x-role: admin
      responses:
        "200":
          description: The same until it is withdrawn.
          content:
            application/json: {schema: {$ref: "#/components/schemas/RoomLink"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: withdrawRoomLink
      tags: [Rooms]
      summary: Withdraw a room's code
      x-role: admin
      responses:
        "204": {description: It no longer works.}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/room-labels:
    post:
      operationId: makeRoomLabels
      tags: [Rooms]
      summary: Give the links of some displays as QR codes
      x-role: admin
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/RoomLabelRequest"}}
      responses:
        "200":
          description: A label for each display.
          content:
            application/json: {schema: {$ref: "#/components/schemas/RoomLabelList"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/room:
    get:
      operationId: getRoom
      tags: [Rooms]
      summary: Say when a room's display goes off
      x-role: anyone
      security: [{roomCode: []}]
      responses:
        "200":
          description: The room of the code.
          content:
            application/json: {schema: {$ref: "#/components/schemas/Room"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/room/hold:
    put:
      operationId: postponeRoom
      tags: [Rooms]
      summary: Put a room's power-off back
      x-role: anyone
      security: [{roomCode: []}]
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/RoomHold"}}
      responses:
        "200":
          description: The room as it now stands. With no power-off to postpone the answer is 409.
          content:
            application/json: {schema: {$ref: "#/components/schemas/Room"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/bookings:
    get:
      operationId: listBookings
      tags: [Schedules]
      summary: List the bookings
      x-role: viewer
      responses:
        "200":
          description: In order of id.
          content:
            application/json: {schema: {$ref: "#/components/schemas/BookingList"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/bookings/{id}:
    parameters: [{$ref: "#/components/parameters/id"}]
    get:
      operationId: getBooking
      tags: [Schedules]
      summary: Read a booking
      x-role: viewer
      responses:
        "200":
          description: The booking.
          headers: {ETag: {$ref: "#/components/headers/ETag"}}
          content:
            application/json: {schema: {$ref: "#/components/schemas/Booking"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
    put:
      operationId: putBooking
      tags: [Schedules]
      summary: "Add or replace a booking, after fetching its feed"
      x-role: admin
      parameters:
        - {$ref: "#/components/parameters/dryRun"}
        - {$ref: "#/components/parameters/ifMatch"}
        - {$ref: "#/components/parameters/ifNoneMatch"}
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/BookingInput"}}
      responses:
        "200":
          description: Replaced.
          headers: {ETag: {$ref: "#/components/headers/ETag"}}
          content:
            application/json: {schema: {$ref: "#/components/schemas/Booking"}}
        "201":
          description: Added.
          headers: {ETag: {$ref: "#/components/headers/ETag"}}
          content:
            application/json: {schema: {$ref: "#/components/schemas/Booking"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: deleteBooking
      tags: [Schedules]
      summary: Remove a booking
      x-role: admin
      parameters:
        - {$ref: "#/components/parameters/dryRun"}
        - {$ref: "#/components/parameters/ifMatch"}
      responses:
        "200": {$ref: "#/components/responses/RemovedWithWarnings"}
        "204":
          description: Removed.
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/bookings/{id}/refresh:
    parameters: [{$ref: "#/components/parameters/id"}]
    post:
      operationId: refreshBooking
      tags: [Schedules]
      summary: Fetch a booking's feed now
      description: "A failure is a 502 that names its cause, and the last good copy stays."
      x-role: admin
      responses:
        "200":
          description: The booking.
          content:
            application/json: {schema: {$ref: "#/components/schemas/Booking"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/policies:
    get:
      operationId: listPolicies
      tags: [Policies]
      summary: List the policies
      x-role: viewer
      responses:
        "200":
          description: In order of id.
          content:
            application/json: {schema: {$ref: "#/components/schemas/PolicyList"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/policies/{id}:
    parameters: [{$ref: "#/components/parameters/id"}]
    get:
      operationId: getPolicy
      tags: [Policies]
      summary: Read a policy
      x-role: viewer
      responses:
        "200":
          description: The policy.
          headers: {ETag: {$ref: "#/components/headers/ETag"}}
          content:
            application/json: {schema: {$ref: "#/components/schemas/Policy"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
    put:
      operationId: putPolicy
      tags: [Policies]
      summary: Add or replace a policy
      x-role: admin
      parameters:
        - {$ref: "#/components/parameters/dryRun"}
        - {$ref: "#/components/parameters/ifMatch"}
        - {$ref: "#/components/parameters/ifNoneMatch"}
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/PolicyInput"}}
      responses:
        "200":
          description: Replaced.
          headers: {ETag: {$ref: "#/components/headers/ETag"}}
          content:
            application/json: {schema: {$ref: "#/components/schemas/Policy"}}
        "201":
          description: Added.
          headers: {ETag: {$ref: "#/components/headers/ETag"}}
          content:
            application/json: {schema: {$ref: "#/components/schemas/Policy"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: deletePolicy
      tags: [Policies]
      summary: Remove a policy
      x-role: admin
      parameters:
        - {$ref: "#/components/parameters/dryRun"}
        - {$ref: "#/components/parameters/ifMatch"}
      responses:
        "200": {$ref: "#/components/responses/RemovedWithWarnings"}
        "204":
          description: Removed.
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/displays/import:
    post:
      operationId: importDisplays
      tags: [Files]
      summary: Add and update displays from a spreadsheet
      x-role: admin
      parameters:
        - {$ref: "#/components/parameters/dryRun"}
        - {$ref: "#/components/parameters/force"}
        - {name: prune, in: query, schema: {type: boolean, default: false}, description: Remove what the file does not list.}
        - {name: skipInvalid, in: query, schema: {type: boolean, default: false}, description: "Take the good rows, if there are any, and list the others as `skipped`."}
        - {name: columns, in: query, schema: {type: string, examples: ["name=Lokaal,address=C,site="]}, description: "Which column is what, by its header or its letters. A field without either is not read."}
        - {name: sheet, in: query, schema: {type: string}, description: The sheet of a workbook to read.}
      requestBody:
        required: true
        content:
          text/csv: {}
          text/tab-separated-values: {}
          application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
      responses:
        "200":
          description: "All rows were taken, or skipped. Otherwise none is, and a 422 lists `errors`."
          content:
            application/json: {schema: {$ref: "#/components/schemas/ImportReport"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/apply:
    post:
      operationId: apply
      tags: [Files]
      summary: Make the configuration match a YAML file
      x-role: admin
      parameters:
        - {$ref: "#/components/parameters/dryRun"}
        - {$ref: "#/components/parameters/force"}
        - {name: prune, in: query, schema: {type: boolean, default: false}, description: Remove what the file does not list.}
      requestBody:
        required: true
        content:
          application/yaml: {}
      responses:
        "200":
          description: "The whole file was taken. Otherwise nothing is, and a 422 lists `errors`."
          content:
            application/json: {schema: {$ref: "#/components/schemas/ApplyReport"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/export:
    get:
      operationId: export
      tags: [Files]
      summary: "Download the displays as CSV, or the configuration as YAML"
      x-role: viewer
      parameters:
        - {name: format, in: query, schema: {enum: [csv, yaml], default: csv}, description: Which of the two.}
      responses:
        "200":
          description: A file without secrets.
          content:
            text/csv: {}
            application/yaml: {}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/backup:
    get:
      operationId: backUp
      tags: [Files]
      summary: Download a snapshot of the whole database
      x-role: admin
      responses:
        "200":
          description: "Zipped JSON lines, with password hashes and the channels' secrets. A failure cuts the connection."
          content:
            application/gzip: {}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/events:
    get:
      operationId: watch
      tags: [History]
      summary: Follow the fleet as server-sent events
      x-role: viewer
      responses:
        "200":
          description: "Each event's data is JSON: first `snapshot` (Snapshot), then `display` (Display), `display-removed` (`{id}`), `job` (Job, without results), `alert` (Alert) and `config` (`{kind}`). Ignore any other type."
          content:
            text/event-stream: {schema: {$ref: "#/components/schemas/EventData"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/changes:
    get:
      operationId: listChanges
      tags: [History]
      summary: "List changes to the configuration, newest first"
      x-role: viewer
      parameters:
        - {name: kind, in: query, schema: {type: string}, description: "Such as `displays`."}
        - {name: document, in: query, schema: {type: string}, description: Only changes to the document with this id.}
        - {$ref: "#/components/parameters/since"}
        - {$ref: "#/components/parameters/until"}
        - {$ref: "#/components/parameters/before"}
        - {$ref: "#/components/parameters/limit"}
        - {$ref: "#/components/parameters/format"}
      responses:
        "200":
          description: "One page, or with `format=csv` all of them."
          content:
            application/json: {schema: {$ref: "#/components/schemas/ChangePage"}}
            text/csv: {}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/usage:
    get:
      operationId: getUsage
      tags: [History]
      summary: "Report hours on, by display, group and day"
      x-role: viewer
      parameters:
        - {name: from, in: query, schema: {$ref: "#/components/schemas/Date"}, description: "The first day; by default six days before `to`."}
        - {name: to, in: query, schema: {$ref: "#/components/schemas/Date"}, description: The last day; by default today.}
        - {name: timeZone, in: query, schema: {type: string}, description: The zone of those days.}
        - {name: workDays, in: query, schema: {type: string, default: mon-fri}, description: The days that have working hours.}
        - {name: workFrom, in: query, schema: {type: string, default: "07:00"}, description: When working hours begin.}
        - {name: workTo, in: query, schema: {type: string, default: "18:00"}, description: When they end.}
        - {$ref: "#/components/parameters/format"}
      responses:
        "200":
          description: The report.
          content:
            application/json: {schema: {$ref: "#/components/schemas/Usage"}}
            text/csv: {}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/alerts:
    get:
      operationId: listAlerts
      tags: [Alerts]
      summary: List open and recent alerts
      x-role: viewer
      parameters:
        - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 500, default: 100}, description: How many.}
      responses:
        "200":
          description: The alerts.
          content:
            application/json: {schema: {$ref: "#/components/schemas/AlertList"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/channels:
    get:
      operationId: listChannels
      tags: [Alerts]
      summary: List the channels
      x-role: admin
      responses:
        "200":
          description: In order of id.
          content:
            application/json: {schema: {$ref: "#/components/schemas/ChannelList"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/channels/{id}:
    parameters: [{$ref: "#/components/parameters/id"}]
    get:
      operationId: getChannel
      tags: [Alerts]
      summary: Read a channel
      x-role: admin
      responses:
        "200":
          description: The channel.
          headers: {ETag: {$ref: "#/components/headers/ETag"}}
          content:
            application/json: {schema: {$ref: "#/components/schemas/Channel"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
    put:
      operationId: putChannel
      tags: [Alerts]
      summary: Add or replace a channel
      x-role: admin
      parameters:
        - {$ref: "#/components/parameters/dryRun"}
        - {$ref: "#/components/parameters/ifMatch"}
        - {$ref: "#/components/parameters/ifNoneMatch"}
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/ChannelInput"}}
      responses:
        "200":
          description: Replaced.
          headers: {ETag: {$ref: "#/components/headers/ETag"}}
          content:
            application/json: {schema: {$ref: "#/components/schemas/Channel"}}
        "201":
          description: Added.
          headers: {ETag: {$ref: "#/components/headers/ETag"}}
          content:
            application/json: {schema: {$ref: "#/components/schemas/Channel"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: deleteChannel
      tags: [Alerts]
      summary: Remove a channel
      x-role: admin
      parameters:
        - {$ref: "#/components/parameters/dryRun"}
        - {$ref: "#/components/parameters/ifMatch"}
      responses:
        "200": {$ref: "#/components/responses/RemovedWithWarnings"}
        "204":
          description: Removed.
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/channels/{id}/test:
    parameters: [{$ref: "#/components/parameters/id"}]
    post:
      operationId: testChannel
      tags: [Alerts]
      summary: Send a test message
      x-role: admin
      responses:
        "200":
          description: Some recipients of a mail got it; the warning names the others.
          content:
            application/json: {schema: {type: object, required: [warnings], properties: {warnings: {$ref: "#/components/schemas/Texts"}}}}
        "204":
          description: It was delivered; otherwise a 502 says why not.
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/webhook-format:
    post:
      operationId: suggestWebhookFormat
      tags: [Alerts]
      summary: "Suggest a webhook's format from its address, without calling it"
      x-role: admin
      requestBody:
        required: true
        content:
          application/json: {schema: {type: object, required: [url], properties: {url: {type: string}}}}
      responses:
        "200":
          description: "The format; `json` for an address of no known service."
          content:
            application/json: {schema: {type: object, required: [format], properties: {format: {$ref: "#/components/schemas/WebhookFormat"}}}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/morning-message:
    get:
      operationId: previewMorningMessage
      tags: [Alerts]
      summary: Say what a morning message would say now
      x-role: admin
      responses:
        "200":
          description: The message about the last 24 hours. Nothing is sent.
          content:
            application/json: {schema: {type: object, required: [text], properties: {text: {type: string}}}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/session:
    post:
      operationId: signIn
      tags: [Access]
      summary: Sign a browser in
      x-role: anyone
      security: []
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/SignIn"}}
      responses:
        "200":
          description: Sets the cookie.
          content:
            application/json: {schema: {$ref: "#/components/schemas/Session"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
    get:
      operationId: getSession
      tags: [Access]
      summary: Say who the caller is
      x-role: viewer
      responses:
        "200":
          description: The caller.
          content:
            application/json: {schema: {$ref: "#/components/schemas/Session"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: signOut
      tags: [Access]
      summary: Sign out
      x-role: viewer
      responses:
        "204":
          description: Signed out.
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/session/password:
    put:
      operationId: changePassword
      tags: [Access]
      summary: Change one's own password
      x-role: viewer
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/PasswordChange"}}
      responses:
        "200":
          description: Other sessions have ended; this one has a new cookie.
          content:
            application/json: {schema: {$ref: "#/components/schemas/Session"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/sign-in-links:
    post:
      operationId: makeSignInLink
      tags: [Access]
      summary: "Make a link that signs a user in once, within an hour"
      x-role: admin
      requestBody:
        required: true
        content:
          application/json: {schema: {type: object, required: [user], properties: {user: {type: string}}}}
      responses:
        "201":
          description: The link.
          content:
            application/json: {schema: {$ref: "#/components/schemas/SignInLink"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/sso:
    get:
      operationId: getSingleSignOn
      tags: [Access]
      summary: Say whether there is single sign-on
      x-role: anyone
      security: []
      responses:
        "200":
          description: What a sign-in page needs.
          content:
            application/json: {schema: {$ref: "#/components/schemas/SingleSignOn"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /sso/start:
    get:
      operationId: startSingleSignOn
      tags: [Access]
      summary: Send a browser to the provider
      x-role: anyone
      security: []
      parameters:
        - {name: page, in: query, schema: {type: string}, description: "The dashboard's page to come back to, such as `/alerts`."}
      responses:
        "303":
          description: "To the provider, with a cookie for the way back; or to the sign-in page, if it cannot be asked."
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /sso/callback:
    get:
      operationId: finishSingleSignOn
      tags: [Access]
      summary: Take a browser back from the provider
      x-role: anyone
      security: []
      parameters:
        - {name: state, in: query, schema: {type: string}, description: From the provider.}
        - {name: code, in: query, schema: {type: string}, description: From the provider.}
        - {name: iss, in: query, schema: {type: string}, description: From the provider.}
        - {name: error, in: query, schema: {type: string}, description: From the provider.}
        - {name: error_description, in: query, schema: {type: string}, description: From the provider.}
      responses:
        "303":
          description: >
            To the dashboard, with the session's cookie; or to `#/sign-in?refused=` and one of `expired`, `declined`,
            `unreachable`, `invalid` and `no-role`.
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/role-mappings:
    get:
      operationId: listRoleMappings
      tags: [Access]
      summary: List the role mappings
      x-role: admin
      responses:
        "200":
          description: In order of id.
          content:
            application/json: {schema: {$ref: "#/components/schemas/RoleMappingList"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/role-mappings/{id}:
    parameters: [{$ref: "#/components/parameters/id"}]
    get:
      operationId: getRoleMapping
      tags: [Access]
      summary: Read a role mapping
      x-role: admin
      responses:
        "200":
          description: The role mapping.
          headers: {ETag: {$ref: "#/components/headers/ETag"}}
          content:
            application/json: {schema: {$ref: "#/components/schemas/RoleMapping"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
    put:
      operationId: putRoleMapping
      tags: [Access]
      summary: Add or replace a role mapping
      x-role: admin
      parameters:
        - {$ref: "#/components/parameters/dryRun"}
        - {$ref: "#/components/parameters/ifMatch"}
        - {$ref: "#/components/parameters/ifNoneMatch"}
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/RoleMappingInput"}}
      responses:
        "200":
          description: Replaced.
          headers: {ETag: {$ref: "#/components/headers/ETag"}}
          content:
            application/json: {schema: {$ref: "#/components/schemas/RoleMapping"}}
        "201":
          description: Added.
          headers: {ETag: {$ref: "#/components/headers/ETag"}}
          content:
            application/json: {schema: {$ref: "#/components/schemas/RoleMapping"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: deleteRoleMapping
      tags: [Access]
      summary: Remove a role mapping
      x-role: admin
      parameters:
        - {$ref: "#/components/parameters/dryRun"}
        - {$ref: "#/components/parameters/ifMatch"}
      responses:
        "200": {$ref: "#/components/responses/RemovedWithWarnings"}
        "204":
          description: Removed.
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/users:
    get:
      operationId: listUsers
      tags: [Access]
      summary: List the users
      x-role: admin
      responses:
        "200":
          description: In order of id.
          content:
            application/json: {schema: {$ref: "#/components/schemas/UserList"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/users/{id}:
    parameters: [{$ref: "#/components/parameters/id"}]
    get:
      operationId: getUser
      tags: [Access]
      summary: Read a user
      x-role: admin
      responses:
        "200":
          description: The user.
          headers: {ETag: {$ref: "#/components/headers/ETag"}}
          content:
            application/json: {schema: {$ref: "#/components/schemas/User"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
    put:
      operationId: putUser
      tags: [Access]
      summary: Add or replace a user
      description: "Without `password` or `email`, the user keeps the present one."
      x-role: admin
      parameters:
        - {$ref: "#/components/parameters/dryRun"}
        - {$ref: "#/components/parameters/ifMatch"}
        - {$ref: "#/components/parameters/ifNoneMatch"}
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/UserInput"}}
      responses:
        "200":
          description: Replaced.
          headers: {ETag: {$ref: "#/components/headers/ETag"}}
          content:
            application/json: {schema: {$ref: "#/components/schemas/User"}}
        "201":
          description: Added.
          headers: {ETag: {$ref: "#/components/headers/ETag"}}
          content:
            application/json: {schema: {$ref: "#/components/schemas/User"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: deleteUser
      tags: [Access]
      summary: Remove a user
      x-role: admin
      parameters:
        - {$ref: "#/components/parameters/dryRun"}
        - {$ref: "#/components/parameters/ifMatch"}
      responses:
        "200": {$ref: "#/components/responses/RemovedWithWarnings"}
        "204":
          description: Removed.
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/tokens:
    get:
      operationId: listTokens
      tags: [Access]
      summary: List the tokens
      x-role: admin
      responses:
        "200":
          description: In order of id.
          content:
            application/json: {schema: {$ref: "#/components/schemas/TokenList"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/tokens/{id}:
    parameters: [{$ref: "#/components/parameters/id"}]
    get:
      operationId: getToken
      tags: [Access]
      summary: Read a token
      x-role: admin
      responses:
        "200":
          description: The token.
          headers: {ETag: {$ref: "#/components/headers/ETag"}}
          content:
            application/json: {schema: {$ref: "#/components/schemas/Token"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
    put:
      operationId: putToken
      tags: [Access]
      summary: Add or replace a token
      description: "Every call makes a new secret, which only this answer shows, as `token`."
      x-role: admin
      parameters:
        - {$ref: "#/components/parameters/dryRun"}
        - {$ref: "#/components/parameters/ifMatch"}
        - {$ref: "#/components/parameters/ifNoneMatch"}
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/TokenInput"}}
      responses:
        "200":
          description: Replaced.
          headers: {ETag: {$ref: "#/components/headers/ETag"}}
          content:
            application/json: {schema: {$ref: "#/components/schemas/Token"}}
        "201":
          description: Added.
          headers: {ETag: {$ref: "#/components/headers/ETag"}}
          content:
            application/json: {schema: {$ref: "#/components/schemas/Token"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: deleteToken
      tags: [Access]
      summary: Remove a token
      x-role: admin
      parameters:
        - {$ref: "#/components/parameters/dryRun"}
        - {$ref: "#/components/parameters/ifMatch"}
      responses:
        "200": {$ref: "#/components/responses/RemovedWithWarnings"}
        "204":
          description: Removed.
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /healthz:
    get:
      operationId: getHealth
      tags: [Server]
      summary: Check that the server answers
      x-role: anyone
      security: []
      responses:
        "200":
          description: It does.
          content:
            application/json: {schema: {$ref: "#/components/schemas/Health"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /readyz:
    get:
      operationId: getReadiness
      tags: [Server]
      summary: Check that the database can be used
      x-role: anyone
      security: []
      responses:
        "200":
          description: It can; otherwise 503.
          content:
            application/json: {schema: {$ref: "#/components/schemas/Health"}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /metrics:
    get:
      operationId: getMetrics
      tags: [Server]
      summary: Read the metrics
      x-role: viewer
      responses:
        "200":
          description: Prometheus text.
          content:
            text/plain: {}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}
  /api/v1/openapi.json:
    get:
      operationId: getOpenApi
      tags: [Server]
      summary: Read this document
      x-role: viewer
      responses:
        "200":
          description: OpenAPI 3.1.
          content:
            application/json: {schema: {type: object, required: [openapi, paths]}}
        4XX: {$ref: "#/components/responses/Problem"}
        5XX: {$ref: "#/components/responses/Problem"}

components:
  securitySchemes:
    token: {type: http, scheme: bearer}
    roomCode: {type: http, scheme: bearer, description: "What follows `#` in a room's link."}
    cookie:
      type: apiKey
      in: cookie
      name: ctouch-fleet-session
      description: A request without a token, other than GET, also needs the header `X-Requested-With`.

  parameters:
    id: {name: id, in: path, required: true, schema: {$ref: "#/components/schemas/Id"}}
    wait: {name: wait, in: query, schema: {type: boolean, default: false}, description: Answer when the job has finished.}
    dryRun: {name: dryRun, in: query, schema: {type: boolean, default: false}, description: "Answer as usual, but change and send nothing."}
    force: {name: force, in: query, schema: {type: boolean, default: false}, description: Accept that targets stop matching.}
    from: {name: from, in: query, schema: {$ref: "#/components/schemas/Instant"}, description: From this time on.}
    since: {name: since, in: query, schema: {$ref: "#/components/schemas/Instant"}, description: Only at or after this time.}
    until: {name: until, in: query, schema: {$ref: "#/components/schemas/Instant"}, description: Only before this time.}
    before: {name: before, in: query, schema: {type: integer}, description: "The `next` of the page before."}
    limit: {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 500, default: 50}, description: The size of a page.}
    format: {name: format, in: query, schema: {enum: [json, csv], default: json}, description: The form of the answer.}
    ifMatch: {name: If-Match, in: header, schema: {type: string}, description: "The document's `ETag` when it was read. If it has changed or gone since, the answer is 412."}
    ifNoneMatch: {name: If-None-Match, in: header, schema: {type: string}, description: "With `*`, the answer is 412 if the document exists."}

  headers:
    ETag: {schema: {type: string}, description: "The version of the document's stored fields, for `If-Match`. A dry run has none."}

  responses:
    Problem:
      description: "An RFC 9457 problem. With 429 and 503, `Retry-After` says when to try again."
      content:
        application/problem+json: {schema: {$ref: "#/components/schemas/Problem"}}
    FinishedJob:
      description: The job has finished.
      content:
        application/json: {schema: {$ref: "#/components/schemas/Job"}}
    RunningJob:
      description: The job is stored and running.
      content:
        application/json: {schema: {$ref: "#/components/schemas/Job"}}
    RemovedWithWarnings:
      description: "Removed, with something to know."
      content:
        application/json: {schema: {type: object, required: [warnings], properties: {warnings: {$ref: "#/components/schemas/Texts"}}}}

  schemas:
    Id:
      type: string
      pattern: "^[A-Za-z0-9._-]{1,64}$"
    Instant:
      type: string
      format: date-time
    Date:
      type: string
      format: date
    Duration:
      type: string
      examples: [500ms, 5s, 15m, 2h]
    Texts:
      type: array
      items: {type: string}
    Value:
      description: A level is a number; anything else is a name from `GET /models`.
      type: [string, integer, boolean]
    Target:
      description: "`all`, `group:NAME`, `site:NAME` or a display's id, or one of them after `not:`."
      type: array
      minItems: 1
      items: {type: string}
    Days:
      type: array
      description: "Answers hold single days, `mon` to `sun`. Requests may also hold ranges such as `mon-fri`."
      items: {type: string}
    Outcome:
      enum: [confirmed, unconfirmed, refused, unreachable, unsupported, skipped, superseded, busy, cancelled]
    Origin:
      enum: [person, schedule, policy, hold, booking]
    Role:
      enum: [viewer, operator, admin]
    Problem:
      type: object
      required: [type, title, status, detail]
      properties:
        type: {type: string}
        title: {type: string}
        status: {type: integer}
        detail: {type: string, description: The cause and the cure. Its wording may change.}
        code: {enum: [needs-force], description: "For programs. `needs-force`: the same request with `force=true` would go ahead."}
        field: {type: string, description: "The field at fault, such as `steps[0].value`."}
        errors: {type: array, items: {$ref: "#/components/schemas/FileError"}}
        columns: {type: array, items: {$ref: "#/components/schemas/SheetColumn"}, description: Of a spreadsheet's first table.}
        sheet: {type: string, description: The sheet of a workbook that was read.}
        sheets: {$ref: "#/components/schemas/Texts"}
    FileError:
      type: object
      required: [detail]
      properties:
        row: {type: integer}
        column: {type: string}
        line: {type: integer}
        detail: {type: string}
    Health:
      type: object
      required: [status]
      properties:
        status: {enum: [ok]}
    DisplayInput:
      type: object
      required: [model, address]
      properties:
        id: {$ref: "#/components/schemas/Id"}
        name: {type: string}
        model: {type: string}
        address: {type: string, description: "`tcp://host[:port]` (by default its model's port), `gateway://host:port` or `serial:/dev/ttyUSB0`."}
        setId: {type: integer}
        groups: {$ref: "#/components/schemas/Texts"}
        mac: {type: string}
        wakeAddress: {type: string}
        site: {type: string}
        watts: {type: integer}
        password: {type: [string, "null"], writeOnly: true, description: "For a model that `takesPassword`. Left out, it is kept; empty or null removes it."}
    Display:
      type: object
      required: [id, name, model, address, setId, groups, status, lastSeen, settings, readAt, policies, notes]
      properties:
        id: {$ref: "#/components/schemas/Id"}
        name: {type: string}
        model: {type: string}
        address: {type: string}
        setId: {type: integer}
        groups: {$ref: "#/components/schemas/Texts"}
        mac: {type: string}
        wakeAddress: {type: string}
        site: {type: string}
        watts: {type: integer}
        status: {enum: ["on", standby, waking, silent, unreachable, unknown]}
        statusDetail: {type: string}
        hasPassword: {type: boolean}
        lampHours: {type: integer}
        faults: {$ref: "#/components/schemas/Texts", description: "As it last reported them, such as `filter warning`; absent without any."}
        inputs: {$ref: "#/components/schemas/Texts", description: "Those that it has, if it lists them."}
        lastSeen: {type: [string, "null"], format: date-time}
        settings: {type: object, additionalProperties: {$ref: "#/components/schemas/Value"}}
        readAt: {type: object, additionalProperties: {$ref: "#/components/schemas/Instant"}, description: When each setting was last known.}
        policies: {$ref: "#/components/schemas/Texts"}
        notes: {$ref: "#/components/schemas/Texts"}
        hold: {$ref: "#/components/schemas/DisplayHold"}
        holds: {type: array, items: {$ref: "#/components/schemas/DisplayHold"}, description: "Its first five holds, present and booked ahead; absent without any."}
        warnings: {$ref: "#/components/schemas/Texts", description: Only in the answer to a change.}
    DisplayHold:
      type: object
      required: [id, until, why]
      properties:
        id: {$ref: "#/components/schemas/Id"}
        until: {$ref: "#/components/schemas/Instant"}
        why: {type: string}
        from: {$ref: "#/components/schemas/Instant", description: "When it begins, if not at once."}
        only: {enum: [power-off], description: Other scheduled steps still run.}
        then: {enum: ["off"], description: Its displays go off when it ends or is lifted.}
    DisplayPatchInput:
      description: "A JSON Merge Patch of `DisplayInput`: a field that is left out stays, and `null` clears one."
      type: object
    DisplaysEditInput:
      type: object
      required: [target]
      properties:
        target: {$ref: "#/components/schemas/Target"}
        patch: {$ref: "#/components/schemas/DisplayPatchInput"}
        addGroups: {$ref: "#/components/schemas/Texts"}
        removeGroups: {$ref: "#/components/schemas/Texts"}
    DisplaysRemovalInput:
      type: object
      required: [target]
      properties:
        target: {$ref: "#/components/schemas/Target"}
    DisplayChanges:
      type: object
      required: [changes]
      properties:
        changes: {type: array, items: {$ref: "#/components/schemas/ImportChange"}}
        warnings: {$ref: "#/components/schemas/Texts"}
    Timeline:
      type: object
      required: [items, truncated]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/StatusPeriod"}, description: "Oldest first. The first may have begun before `since`."}
        statusSince: {$ref: "#/components/schemas/Instant", description: "When the present status began, once that is stored. Not with an `until` in the past."}
        truncated: {type: boolean, description: "True if only the last 2,000 changes were read; ask for the rest with `until`."}
    StatusPeriod:
      type: object
      required: [status, from, until]
      properties:
        status: {enum: ["on", standby, waking, silent, unreachable, unknown]}
        from: {$ref: "#/components/schemas/Instant"}
        until: {$ref: "#/components/schemas/Instant"}
    WireEvent:
      type: object
      required: [at, direction, hex, meaning]
      properties:
        at: {$ref: "#/components/schemas/Instant"}
        direction: {enum: [sent, received, note]}
        hex: {type: string}
        meaning: {type: string}
    Group:
      type: object
      required: [name, displayCount]
      properties:
        name: {type: string}
        displayCount: {type: integer}
    GroupRenameInput:
      type: object
      required: [to]
      properties:
        to: {type: string}
    GroupRename:
      type: object
      required: [name, changes]
      properties:
        name: {type: string}
        changes:
          type: array
          items:
            type: object
            required: [kind, id]
            properties:
              kind: {type: string}
              id: {$ref: "#/components/schemas/Id"}
    Site:
      type: object
      required: [name, displayCount, hasNode, thisNode]
      properties:
        name: {type: string}
        displayCount: {type: integer}
        hasNode: {type: boolean}
        thisNode: {type: boolean}
    Model:
      type: object
      required: [id, title, source, dialect, baud, ownPort, readable, settings, keys]
      properties:
        id: {type: string}
        title: {type: string}
        source: {enum: [manual, second-hand, user]}
        dialect: {type: string}
        baud: {type: integer}
        ownPort: {type: boolean}
        readable: {type: boolean}
        port: {type: integer, description: "Its own port, as it leaves the factory."}
        serial: {type: boolean, description: Whether it can be on a cable or behind a gateway.}
        takesPassword: {type: boolean}
        silentInStandby: {type: boolean, description: "Whether its own port is, so that only Wake-on-LAN starts it there."}
        identifiesBy: {enum: [source-info, info-key], description: "How it shows itself, if it can."}
        settings: {type: object, additionalProperties: {$ref: "#/components/schemas/Control"}}
        keys: {type: array, items: {$ref: "#/components/schemas/Value"}}
    Control:
      type: object
      required: [kind, help]
      properties:
        kind: {enum: [switch, level, choice]}
        help: {type: string}
        min: {type: integer}
        max: {type: integer}
        values: {type: array, items: {$ref: "#/components/schemas/Value"}}
    Step:
      description: "Exactly one of `set` with `value`, `get`, `press` and `wait`."
      type: object
      properties:
        set: {type: string}
        value: {$ref: "#/components/schemas/Value"}
        get: {type: string}
        press: {type: string}
        wait: {$ref: "#/components/schemas/Duration"}
    Steps:
      type: array
      minItems: 1
      maxItems: 100
      items: {$ref: "#/components/schemas/Step"}
    JobInput:
      type: object
      required: [target, steps]
      properties:
        target: {$ref: "#/components/schemas/Target"}
        steps: {$ref: "#/components/schemas/Steps"}
    Job:
      type: object
      required: [id, state, origin, by, createdAt, target, steps, total, done, faults, counts]
      properties:
        id: {type: integer}
        state: {enum: [running, done, cancelled, interrupted]}
        origin: {$ref: "#/components/schemas/Origin"}
        by: {type: string, description: "The name of a user or token, or the id of a schedule or policy."}
        runBy: {type: string, description: Who ran a schedule outside its times.}
        createdAt: {$ref: "#/components/schemas/Instant"}
        finishedAt: {$ref: "#/components/schemas/Instant"}
        retriedBy: {type: array, items: {type: integer}, description: "The first 100 jobs whose `retryOf` it is. Not in lists or events."}
        retryOf: {type: integer}
        target: {$ref: "#/components/schemas/Target"}
        steps: {$ref: "#/components/schemas/Steps"}
        total: {type: integer}
        done: {type: integer}
        faults: {type: integer, description: How many results a person should look into.}
        counts: {type: object, additionalProperties: {type: integer}, description: Displays by outcome.}
        results: {type: array, items: {$ref: "#/components/schemas/DisplayResult"}}
    DisplayResult:
      type: object
      required: [display, outcome, fault, steps]
      properties:
        display: {$ref: "#/components/schemas/Id"}
        outcome: {$ref: "#/components/schemas/Outcome"}
        reason: {type: string}
        fault: {type: boolean}
        steps: {type: array, items: {$ref: "#/components/schemas/StepResult"}}
    StepResult:
      type: object
      required: [outcome]
      properties:
        outcome: {$ref: "#/components/schemas/Outcome"}
        value: {$ref: "#/components/schemas/Value"}
        reason: {type: string}
        hold: {$ref: "#/components/schemas/Id"}
        fault: {type: boolean}
    JobPreview:
      type: object
      required: [display, steps]
      properties:
        display: {$ref: "#/components/schemas/Id"}
        steps: {type: array, items: {$ref: "#/components/schemas/StepPreview"}}
    StepPreview:
      type: object
      required: [action]
      properties:
        set: {type: string}
        value: {$ref: "#/components/schemas/Value"}
        get: {type: string}
        press: {type: string}
        wait: {$ref: "#/components/schemas/Duration"}
        action: {enum: [send, lower, skip, unsupported]}
        reason: {type: string}
    JobPage:
      type: object
      required: [items]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/Job"}}
        next: {type: integer}
    When:
      description: "Exactly one of `at` with optional `days`, `cron` and `once`."
      type: object
      properties:
        days: {$ref: "#/components/schemas/Days"}
        at: {type: string, description: "Such as `18:00`."}
        cron: {type: string}
        once: {$ref: "#/components/schemas/Instant"}
    ScheduleInput:
      type: object
      required: [target, steps, when]
      properties:
        id: {$ref: "#/components/schemas/Id"}
        target: {$ref: "#/components/schemas/Target"}
        steps: {$ref: "#/components/schemas/Steps"}
        when: {$ref: "#/components/schemas/When"}
        timeZone: {type: string}
        skip: {type: array, items: {$ref: "#/components/schemas/Id"}, description: Calendars on whose days it does not run.}
        catchUp: {$ref: "#/components/schemas/Duration"}
        paused: {type: boolean}
    Schedule:
      type: object
      required: [id, target, steps, when, timeZone, skip, catchUp, paused]
      properties:
        id: {$ref: "#/components/schemas/Id"}
        target: {$ref: "#/components/schemas/Target"}
        steps: {$ref: "#/components/schemas/Steps"}
        when: {$ref: "#/components/schemas/When"}
        timeZone: {type: string}
        skip: {type: array, items: {$ref: "#/components/schemas/Id"}}
        catchUp: {$ref: "#/components/schemas/Duration"}
        paused: {type: boolean}
        next: {$ref: "#/components/schemas/Instant"}
        warnings: {$ref: "#/components/schemas/Texts", description: Only in the answer to a change.}
    Run:
      type: object
      required: [schedule, due, state]
      properties:
        schedule: {$ref: "#/components/schemas/Id"}
        due: {$ref: "#/components/schemas/Instant"}
        state: {enum: [ran, missed, skipped]}
        job: {type: integer}
        reason: {type: string}
        runBy: {type: string, description: Who ran it outside its times.}
        result: {$ref: "#/components/schemas/RunResult"}
    RunResult:
      description: "Counts of displays, across all retries. Absent unless it ran and was followed to its end, which runs from before an upgrade from schema 1 were not."
      type: object
      required: [met, pending, held, failed, unmet]
      properties:
        met: {type: integer}
        pending: {type: integer}
        held: {type: integer, description: "Left alone on purpose: held back, overruled or withdrawn."}
        failed: {type: integer}
        unmet:
          description: "The worst first. One answer names at most 10,000 displays, from the newest run on."
          type: array
          items:
            type: object
            required: [display, name, state, reason]
            properties:
              display: {$ref: "#/components/schemas/Id"}
              name: {type: string}
              state: {$ref: "#/components/schemas/GoalState"}
              reason: {type: string}
    GoalState: {enum: [met, pending, held, failed]}
    Plan:
      type: object
      required: [goals, nextOff, nextOn]
      properties:
        goals: {type: array, items: {$ref: "#/components/schemas/Goal"}}
        nextOff: {$ref: "#/components/schemas/Switching"}
        nextOn: {$ref: "#/components/schemas/Switching"}
    Goal:
      description: "With one of `value` and `max`."
      type: object
      required: [setting, by, origin, state]
      properties:
        setting: {type: string}
        value: {$ref: "#/components/schemas/Value"}
        max: {type: integer}
        by: {type: string, description: The id of what wants it.}
        origin: {$ref: "#/components/schemas/Origin"}
        state: {$ref: "#/components/schemas/GoalState"}
        reason: {type: string}
    Switching:
      description: "With holds, holidays and policies taken into account; null if none is in sight."
      type: [object, "null"]
      required: [at, by, origin]
      properties:
        at: {$ref: "#/components/schemas/Instant"}
        by: {type: string}
        origin: {$ref: "#/components/schemas/Origin"}
    Agenda:
      type: object
      required: [items, warnings]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/AgendaEntry"}}
        holds:
          description: "The periods of holds and bookings in that time, up to 1,000."
          type: array
          items:
            type: object
            required: [by, origin, until, why, wakes, displayCount]
            properties:
              by: {type: string}
              origin: {$ref: "#/components/schemas/Origin"}
              from: {$ref: "#/components/schemas/Instant"}
              until: {$ref: "#/components/schemas/Instant"}
              why: {type: string}
              then: {enum: ["off"]}
              wakes: {type: array, items: {$ref: "#/components/schemas/Instant"}}
              displayCount: {type: integer}
        warnings: {$ref: "#/components/schemas/Texts"}
    AgendaEntry:
      type: object
      required: [at, schedule, timeZone, steps, displayCount, held]
      properties:
        at: {$ref: "#/components/schemas/Instant"}
        schedule: {$ref: "#/components/schemas/Id"}
        timeZone: {type: string}
        steps: {$ref: "#/components/schemas/Steps"}
        displayCount: {type: integer}
        held: {type: integer, description: Displays from which a hold or policy keeps a step back.}
        heldBy:
          type: array
          items:
            type: object
            required: [reason, displayCount]
            properties:
              reason: {type: string}
              displayCount: {type: integer}
              runsAt: {$ref: "#/components/schemas/Instant", description: "When the step runs instead, if it does."}
        skipped: {type: string}
    SchedulePreview:
      type: object
      required: [items, displayCount, warnings]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/Instant"}}
        displayCount: {type: integer}
        warnings: {$ref: "#/components/schemas/Texts"}
    DateRange:
      type: object
      required: [from]
      properties:
        from: {$ref: "#/components/schemas/Date"}
        to: {$ref: "#/components/schemas/Date", description: Included.}
        name: {type: string}
    CalendarEvent:
      type: object
      required: [from]
      properties:
        name: {type: string}
        from: {type: string, description: "A date, or a local date and time.", examples: ["2030-01-31", "2030-01-31T08:00"]}
        to: {type: string, description: "With a date, the last day (by default `from`). With a time, the end, and required."}
        timeZone: {type: string, description: "The zone of its times; by default that of the schedule."}
        repeat: {type: string, description: "An `RRULE` of RFC 5545.", examples: [FREQ=YEARLY]}
        except: {type: array, maxItems: 2000, items: {$ref: "#/components/schemas/Date"}, description: The days on which a repetition does not start.}
    CalendarInput:
      type: object
      properties:
        events: {type: array, items: {$ref: "#/components/schemas/CalendarEvent"}, description: "The events of an `.ics` file, as the YAML export has them."}
        url: {type: string, writeOnly: true, description: "An `https`, `http` or `webcal` address to subscribe to. It is never shown again."}
        host: {type: string, description: "In place of `url`, as the YAML export has it: keeps the stored subscription to this host."}
        only: {$ref: "#/components/schemas/Texts", description: "Only events whose name has one of these in it count. One in quotation marks must be the whole name."}
        except: {$ref: "#/components/schemas/Texts", description: Events whose name has one of these in it do not count.}
        id: {$ref: "#/components/schemas/Id"}
        ranges: {type: array, items: {$ref: "#/components/schemas/DateRange"}}
    Calendar:
      type: object
      required: [id, source, ranges, upcoming]
      properties:
        id: {$ref: "#/components/schemas/Id"}
        source: {enum: [ics, ranges, url]}
        host: {type: string, description: Of the address that it is subscribed to.}
        fetchedAt: {$ref: "#/components/schemas/Instant", description: The last good fetch.}
        failure: {type: string, description: Why the last fetch failed.}
        only: {$ref: "#/components/schemas/Texts"}
        except: {$ref: "#/components/schemas/Texts"}
        weekdaysOff: {type: integer, description: "In the next year, Monday to Friday."}
        names: {type: array, items: {$ref: "#/components/schemas/CalendarName"}}
        ranges: {type: array, items: {$ref: "#/components/schemas/DateRange"}}
        upcoming: {type: array, items: {$ref: "#/components/schemas/DateRange"}}
        eventCount: {type: integer}
        checksum: {type: string}
        warnings: {$ref: "#/components/schemas/Texts", description: Those about an uploaded file are only in the answer to the upload.}
    CalendarName:
      type: object
      description: The events of one name, in the next year.
      required: [name, counts, weekdays, days]
      properties:
        name: {type: string}
        counts: {type: boolean, description: "Whether `only` and `except` let its days be holidays."}
        weekdays: {type: integer}
        days: {type: array, items: {$ref: "#/components/schemas/DateRange"}}
    HoldInput:
      type: object
      required: [target, until]
      properties:
        id: {$ref: "#/components/schemas/Id"}
        target: {$ref: "#/components/schemas/Target"}
        within: {$ref: "#/components/schemas/Texts", description: "It covers no display outside these groups. For an operator who is limited to groups, those or some of them."}
        until: {$ref: "#/components/schemas/Instant"}
        why: {type: string}
        from: {$ref: "#/components/schemas/Instant", description: "When it begins, if not at once."}
        only: {enum: [power-off], description: Other scheduled steps still run.}
        then: {enum: ["off"], description: Its displays go off when it ends or is lifted.}
    Hold:
      type: object
      required: [id, target, until, why]
      properties:
        id: {$ref: "#/components/schemas/Id"}
        target: {$ref: "#/components/schemas/Target"}
        within: {$ref: "#/components/schemas/Texts", description: "It covers no display outside these groups. For an operator who is limited to groups, those or some of them."}
        until: {$ref: "#/components/schemas/Instant"}
        why: {type: string}
        from: {$ref: "#/components/schemas/Instant", description: "When it begins, if not at once."}
        only: {enum: [power-off], description: Other scheduled steps still run.}
        then: {enum: ["off"], description: Its displays go off when it ends or is lifted.}
        warnings: {$ref: "#/components/schemas/Texts", description: Only in the answer to a change.}
    EndedHolds:
      type: object
      required: [ended, kept]
      properties:
        ended: {type: array, items: {$ref: "#/components/schemas/Hold"}}
        kept: {type: array, items: {$ref: "#/components/schemas/Hold"}, description: Those that reach beyond the caller's groups.}
    SomeDisplays:
      type: object
      required: [target]
      properties:
        target: {$ref: "#/components/schemas/Target"}
    FirstPowerOff:
      type: object
      required: [displayCount]
      properties:
        displayCount: {type: integer}
        first:
          description: Left out if no power-off is in sight.
          type: object
          required: [at, displayCount]
          properties:
            at: {$ref: "#/components/schemas/Instant"}
            displayCount: {type: integer, description: How many go off then.}
    RoomLink:
      type: object
      required: [path]
      properties:
        path: {type: string, description: "`/room#CODE`."}
        url: {type: string, description: "The whole link, if `public-url` is set."}
    RoomLabelRequest:
      type: object
      required: [target]
      properties:
        target: {$ref: "#/components/schemas/Target"}
        url: {type: string, description: "The server's address for the links. It is needed without `public-url`, and ignored with it."}
    RoomLabelList:
      type: object
      required: [items]
      properties:
        items:
          type: array
          items:
            type: object
            required: [id, name, url, qr]
            properties:
              id: {$ref: "#/components/schemas/Id"}
              name: {type: string}
              url: {type: string}
              qr: {$ref: "#/components/schemas/Texts", description: "Rows of `1` for dark and `0` for light, without a margin."}
    Room:
      type: object
      required: [name, nextOff, choices]
      properties:
        name: {type: string}
        nextOff:
          type: [object, "null"]
          required: [at]
          properties:
            at: {$ref: "#/components/schemas/Instant"}
        choices: {type: array, items: {$ref: "#/components/schemas/Instant"}, description: Some times that it can be kept on until.}
    RoomHold:
      type: object
      required: [until]
      properties:
        until: {$ref: "#/components/schemas/Instant", description: "After `nextOff`, and before the next 06:00."}
    BookingInput:
      type: object
      required: [target]
      properties:
        id: {$ref: "#/components/schemas/Id"}
        target: {$ref: "#/components/schemas/Target"}
        host: {type: string, description: "The feed's host. In place of `url`, it keeps the stored address."}
        wake: {type: string, description: "Switch on this long before each event, such as `5m`."}
        then: {enum: ["off"], description: "Switch off afterwards, unless another event follows within 15 minutes."}
        url: {type: string, description: The room's published calendar. It is never shown again.}
    Booking:
      type: object
      required: [id, target, host, upcoming]
      properties:
        id: {$ref: "#/components/schemas/Id"}
        target: {$ref: "#/components/schemas/Target"}
        host: {type: string, description: "The feed's host. In place of `url`, it keeps the stored address."}
        wake: {type: string, description: "Switch on this long before each event, such as `5m`."}
        then: {enum: ["off"], description: "Switch off afterwards, unless another event follows within 15 minutes."}
        upcoming:
          description: The next 20 events.
          type: array
          items: {type: object, required: [from, to], properties: {from: {$ref: "#/components/schemas/Instant"}, to: {$ref: "#/components/schemas/Instant"}}}
        failure: {type: string, description: Why the last fetch failed.}
        warnings: {$ref: "#/components/schemas/Texts", description: What could not be read. The answer to a change may have more.}
    BookingList:
      type: object
      required: [items]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/Booking"}}
    Window:
      type: object
      properties:
        days: {$ref: "#/components/schemas/Days"}
        from: {type: string}
        to: {type: string}
    PolicyInput:
      description: "Exactly one of `max`, `require` and `maxOn`."
      type: object
      required: [target, setting]
      properties:
        id: {$ref: "#/components/schemas/Id"}
        target: {$ref: "#/components/schemas/Target"}
        setting: {type: string}
        max: {type: integer}
        require: {$ref: "#/components/schemas/Value"}
        maxOn: {type: string, description: "With the setting `power`: switch off after this long on inside a window, such as `2h`."}
        during: {type: array, items: {$ref: "#/components/schemas/Window"}}
        timeZone: {type: string}
    Policy:
      type: object
      required: [id, target, setting]
      properties:
        id: {$ref: "#/components/schemas/Id"}
        target: {$ref: "#/components/schemas/Target"}
        setting: {type: string}
        max: {type: integer}
        require: {$ref: "#/components/schemas/Value"}
        maxOn: {type: string, description: "With the setting `power`: switch off after this long on inside a window, such as `2h`."}
        during: {type: array, items: {$ref: "#/components/schemas/Window"}}
        timeZone: {type: string}
        warnings: {$ref: "#/components/schemas/Texts", description: Only in the answer to a change.}
    FieldChange:
      type: object
      required: [field, from, to]
      properties:
        field: {type: string}
        from: {}
        to: {}
    ImportReport:
      type: object
      required: [added, changed, unchanged, removed, ignoredColumns, warnings, dryRun]
      properties:
        added: {type: array, items: {$ref: "#/components/schemas/Id"}}
        changed: {type: array, items: {$ref: "#/components/schemas/ImportChange"}}
        unchanged: {type: integer}
        removed: {type: array, items: {$ref: "#/components/schemas/Id"}}
        ignoredColumns: {$ref: "#/components/schemas/Texts"}
        skipped: {type: array, items: {$ref: "#/components/schemas/FileError"}, description: The first error of each skipped row.}
        rows:
          type: object
          description: Every filled row is in one of these.
          required: [imported, skipped, headers, titles, leftOut]
          properties:
            imported: {type: integer}
            skipped: {type: integer}
            headers: {type: array, items: {type: integer}}
            titles: {type: array, items: {type: integer}}
            leftOut: {type: array, items: {type: integer}, description: "Above the header, or with text in ignored columns only."}
        columns: {type: array, items: {$ref: "#/components/schemas/SheetColumn"}, description: Of a spreadsheet's first table.}
        sheet: {type: string, description: The sheet of a workbook that was read.}
        sheets: {$ref: "#/components/schemas/Texts"}
        warnings: {$ref: "#/components/schemas/Texts"}
        dryRun: {type: boolean}
    SheetColumn:
      type: object
      required: [header, key, fields]
      properties:
        header: {type: string, description: "Its letters, if it has none."}
        key: {type: string, description: What names it in the parameter `columns`.}
        example: {type: string}
        fields: {$ref: "#/components/schemas/Texts", description: What it is read as.}
    ImportChange:
      type: object
      required: [id, fields]
      properties:
        id: {$ref: "#/components/schemas/Id"}
        fields: {type: array, items: {$ref: "#/components/schemas/FieldChange"}}
    ApplyReport:
      type: object
      required: [changes, unchanged, warnings, dryRun]
      properties:
        changes: {type: array, items: {$ref: "#/components/schemas/ApplyChange"}}
        unchanged: {type: integer}
        warnings: {$ref: "#/components/schemas/Texts"}
        dryRun: {type: boolean}
    ApplyChange:
      type: object
      required: [kind, id, action, fields]
      properties:
        kind: {type: string}
        id: {$ref: "#/components/schemas/Id"}
        action: {enum: [added, changed, removed]}
        fields: {type: array, items: {$ref: "#/components/schemas/FieldChange"}}
    EventData:
      anyOf:
        - {$ref: "#/components/schemas/Snapshot"}
        - {$ref: "#/components/schemas/Display"}
        - {$ref: "#/components/schemas/Job"}
        - {$ref: "#/components/schemas/Alert"}
        - {type: object, required: [id], properties: {id: {$ref: "#/components/schemas/Id"}}}
        - {type: object, required: [kind], properties: {kind: {type: string}}}
    Snapshot:
      type: object
      required: [at, displays, jobs, alerts]
      properties:
        at: {$ref: "#/components/schemas/Instant"}
        displays: {type: array, items: {$ref: "#/components/schemas/Display"}}
        jobs: {type: array, items: {$ref: "#/components/schemas/Job"}}
        alerts: {type: array, items: {$ref: "#/components/schemas/Alert"}}
    Change:
      type: object
      required: [id, at, by, action, kind, document]
      properties:
        id: {type: integer}
        at: {$ref: "#/components/schemas/Instant"}
        by: {type: string}
        action: {enum: [added, changed, removed]}
        kind: {type: string}
        document: {type: string}
        before: {type: object}
        after: {type: object}
    ChangePage:
      type: object
      required: [items]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/Change"}}
        next: {type: integer}
    Usage:
      type: object
      required: [from, to, timeZone, days, total, groups, displays]
      properties:
        from: {$ref: "#/components/schemas/Date"}
        to: {$ref: "#/components/schemas/Date"}
        timeZone: {type: string}
        days: {type: array, items: {$ref: "#/components/schemas/Date"}}
        energyPrice: {type: number, description: "Of a kWh, if `energy-price` is set."}
        currency: {type: string}
        total: {$ref: "#/components/schemas/GroupUsage"}
        groups: {type: array, items: {$ref: "#/components/schemas/GroupUsage"}}
        displays: {type: array, items: {$ref: "#/components/schemas/DisplayUsage"}}
    GroupUsage:
      type: object
      required: [displayCount, metered, onHours, outsideHours, standbyHours, unknownHours, onHoursByDay]
      properties:
        name: {type: string}
        displayCount: {type: integer}
        metered: {type: integer, description: "How many have `watts`, and so count for `kwh`."}
        onHours: {type: number}
        outsideHours: {type: number, description: On outside working hours.}
        standbyHours: {type: number}
        unknownHours: {type: number}
        kwh: {type: number}
        outsideCost: {type: number, description: "Of `outsideHours`, with `energy-price`."}
        onHoursByDay: {type: array, items: {type: number}}
        weeks: {type: array, items: {$ref: "#/components/schemas/WeekUsage"}, description: Without those of which nothing is recorded.}
    WeekUsage:
      type: object
      required: [from, days, onHours, outsideHours, standbyHours, unknownHours]
      properties:
        from: {$ref: "#/components/schemas/Date", description: "A Monday, or the report's first day."}
        days: {type: integer}
        onHours: {type: number}
        outsideHours: {type: number}
        standbyHours: {type: number}
        unknownHours: {type: number}
        kwh: {type: number}
        outsideCost: {type: number}
    DisplayUsage:
      type: object
      required: [id, name, onHours, outsideHours, standbyHours, unknownHours]
      properties:
        id: {$ref: "#/components/schemas/Id"}
        name: {type: string}
        removed: {type: boolean, description: "True if it is no longer in the inventory; its name, groups and wattage are then its last."}
        onHours: {type: number}
        outsideHours: {type: number, description: On outside working hours.}
        standbyHours: {type: number}
        unknownHours: {type: number}
        kwh: {type: number}
        outsideCost: {type: number}
    Alert:
      type: object
      required: [id, state, cause, subject, text, displays, raisedAt]
      properties:
        id: {type: integer}
        state: {enum: [open, cleared]}
        cause: {enum: [booking-unclear, calendar-stale, channel-failing, still-on, not-on, outage, not-seen, missed-run, policy-failing, disk-low, unreadable, site-down]}
        subject: {type: string}
        text: {type: string}
        displays: {type: array, items: {$ref: "#/components/schemas/Id"}}
        raisedAt: {$ref: "#/components/schemas/Instant"}
        clearedAt: {$ref: "#/components/schemas/Instant"}
    ChannelInput:
      description: "Exactly one of `webhook` and `email`."
      type: object
      properties:
        id: {$ref: "#/components/schemas/Id"}
        webhook:
          type: object
          required: [url]
          properties:
            url: {type: string}
            format: {$ref: "#/components/schemas/WebhookFormat", description: "`json` if absent."}
            secret: {type: string, minLength: 16, description: "Signs each body. The format `json` needs it."}
        morning: {$ref: "#/components/schemas/MorningTime"}
        email: {$ref: "#/components/schemas/MailboxInput"}
    WebhookFormat:
      enum: [json, slack, teams, google-chat, discord, ntfy]
    MorningTime:
      description: "When the channel gets the morning message, in the server's zone."
      type: object
      required: [at]
      properties:
        at: {type: string, examples: ["07:30"]}
        days: {$ref: "#/components/schemas/Texts", description: Monday to Friday if absent.}
    MailOauth:
      description: "Client credentials, in place of a password. The mailbox is `user`, or else `from`."
      type: object
      required: [tenant, clientId]
      properties:
        tenant: {type: string}
        clientId: {type: string}
        clientSecret: {type: string, writeOnly: true, description: Needed in a request.}
        tokenUrl: {type: string, description: "Microsoft's for the tenant if absent."}
        scope: {type: string, description: "That of Exchange Online if absent."}
    ChannelStatus:
      description: How the last try went. Absent until there has been one.
      type: object
      required: [state, triedAt]
      properties:
        state: {enum: [working, partial, retrying, failing]}
        triedAt: {$ref: "#/components/schemas/Instant"}
        problem: {type: string}
    MailboxInput:
      type: object
      required: [server, from, to]
      properties:
        server: {type: string}
        security: {enum: [starttls, tls, none]}
        from: {type: string}
        to: {$ref: "#/components/schemas/Texts"}
        user: {type: string}
        password: {type: string}
        oauth: {$ref: "#/components/schemas/MailOauth"}
    Channel:
      type: object
      required: [id]
      properties:
        id: {$ref: "#/components/schemas/Id"}
        webhook: {type: object, required: [host, format], properties: {host: {type: string}, format: {$ref: "#/components/schemas/WebhookFormat"}}}
        morning: {$ref: "#/components/schemas/MorningTime"}
        status: {$ref: "#/components/schemas/ChannelStatus"}
        email: {$ref: "#/components/schemas/Mailbox"}
        warnings: {$ref: "#/components/schemas/Texts", description: Only in the answer to a change.}
    Mailbox:
      type: object
      required: [server, security, from, to]
      properties:
        oauth: {$ref: "#/components/schemas/MailOauth"}
        server: {type: string}
        security: {enum: [starttls, tls, none]}
        from: {type: string}
        to: {$ref: "#/components/schemas/Texts"}
        user: {type: string}
    SignIn:
      description: "Either `user` with `password`, or the `code` of a sign-in link."
      type: object
      properties:
        user: {type: string}
        password: {type: string}
        code: {type: string}
    PasswordChange:
      type: object
      required: [password]
      properties:
        current: {type: string, description: Needed if the user has a password.}
        password: {type: string}
    SignInLink:
      type: object
      required: [path]
      properties:
        path: {type: string}
        url: {type: string, description: "The whole link, if `public-url` is set."}
    Session:
      type: object
      required: [name, role, groups]
      properties:
        name: {type: string}
        role: {$ref: "#/components/schemas/Role"}
        groups: {$ref: "#/components/schemas/Texts"}
        hasPassword: {type: boolean, description: Absent without a user.}
        singleSignOn: {type: boolean, description: "True after single sign-on, and otherwise absent."}
    SingleSignOn:
      type: object
      required: [enabled]
      properties:
        enabled: {type: boolean}
        url: {type: string, description: Where a browser begins.}
        provider: {type: string, description: "`Microsoft` or `Google`; absent for any other."}
    RoleMappingInput:
      description: "Exactly one of `appRole` and `providerGroup`."
      type: object
      required: [role]
      properties:
        id: {$ref: "#/components/schemas/Id"}
        appRole: {type: string, description: "A value of the claim `roles`."}
        providerGroup: {type: string, description: "A value of the claim `groups`."}
        role: {$ref: "#/components/schemas/Role"}
        groups: {$ref: "#/components/schemas/Texts", description: The only groups of displays that an operator may command.}
    RoleMapping:
      type: object
      required: [id, role, groups]
      properties:
        id: {$ref: "#/components/schemas/Id"}
        appRole: {type: string, description: "A value of the claim `roles`."}
        providerGroup: {type: string, description: "A value of the claim `groups`."}
        role: {$ref: "#/components/schemas/Role"}
        groups: {$ref: "#/components/schemas/Texts", description: The only groups of displays that an operator may command.}
        warnings: {$ref: "#/components/schemas/Texts", description: Only in the answer to a change.}
    RoleMappingList:
      type: object
      required: [items]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/RoleMapping"}}
    UserInput:
      type: object
      required: [role]
      properties:
        role: {$ref: "#/components/schemas/Role"}
        groups: {$ref: "#/components/schemas/Texts", description: The only groups that an operator may command.}
        password: {type: string}
        email: {type: string, description: "Whoever has this address at the provider may sign in as the user. An empty text removes it."}
    User:
      type: object
      required: [id, role, groups, hasPassword]
      properties:
        email: {type: string}
        identity:
          description: Who first signed in with that address. Another address clears it.
          type: object
          required: [issuer, subject]
          properties: {issuer: {type: string}, subject: {type: string}}
        id: {$ref: "#/components/schemas/Id"}
        role: {$ref: "#/components/schemas/Role"}
        groups: {$ref: "#/components/schemas/Texts"}
        hasPassword: {type: boolean}
        warnings: {$ref: "#/components/schemas/Texts", description: Only in the answer to a change.}
    TokenInput:
      type: object
      required: [role]
      properties:
        role: {$ref: "#/components/schemas/Role"}
        groups: {$ref: "#/components/schemas/Texts", description: The only groups that an operator may command.}
    Token:
      type: object
      required: [id, role, groups]
      properties:
        id: {$ref: "#/components/schemas/Id"}
        role: {$ref: "#/components/schemas/Role"}
        groups: {$ref: "#/components/schemas/Texts"}
        token: {type: string}
        warnings: {$ref: "#/components/schemas/Texts", description: Only in the answer to a change.}
    DisplayList:
      type: object
      required: [items]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/Display"}}
    WireEventList:
      type: object
      required: [items]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/WireEvent"}}
    GroupList:
      type: object
      required: [items]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/Group"}}
    ModelList:
      type: object
      required: [items]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/Model"}}
    SearchRequest:
      type: object
      description: Has a `range`, an `address` or a `display`.
      properties:
        range: {type: string, description: "IPv4, up to a /20, such as `192.0.2.0/24`."}
        port: {type: integer, description: "With `range`. By default, each port that a model comes with."}
        address: {type: string}
        setId: {type: integer, description: "The one that is expected there. Without it, all of 1 to 10 are called."}
        model: {type: string, description: The one that is expected there.}
        display: {type: string, description: "The listed display that is meant. Without `address`, it supplies the other fields."}
        site: {type: string}
    Search:
      type: object
      required: [id, state, request, done, total, found, silent]
      properties:
        id: {type: integer}
        state: {enum: [running, done, cancelled, failed]}
        request: {$ref: "#/components/schemas/SearchRequest"}
        done: {type: integer}
        total: {type: integer, description: The most addresses or calls that it will try.}
        found: {type: array, items: {$ref: "#/components/schemas/FoundDisplay"}}
        silent: {type: array, items: {type: string}, description: Unlisted addresses of a range that took a connection and said nothing.}
        finding: {$ref: "#/components/schemas/Finding"}
        ports: {type: array, items: {$ref: "#/components/schemas/SerialPort"}, description: If another node asked for these.}
        problem: {type: string, description: Why it failed.}
    FoundDisplay:
      type: object
      required: [id, listed, address, setId, standby, models, settings]
      properties:
        id: {type: string, description: "Its id if it is `listed`, and else a free one."}
        listed: {type: boolean}
        address: {type: string}
        setId: {type: integer}
        mac: {type: string}
        standby: {type: boolean}
        models: {type: array, items: {type: string}, description: All that fit; its label must decide.}
        settings: {type: array, items: {type: string}}
    Finding:
      type: object
      description: What the probe of an address means.
      required: [answers, text, fixes]
      properties:
        answers: {type: boolean, description: Whether a display answers where it was expected.}
        text: {type: string}
        fixes:
          type: array
          items:
            type: object
            required: [text, fields]
            properties:
              text: {type: string}
              fields:
                type: object
                description: What to change in the display.
                properties:
                  address: {type: string}
                  setId: {type: integer}
                  model: {type: string}
    SerialPort:
      type: object
      required: [address, device, description]
      properties:
        address: {type: string}
        device: {type: string}
        description: {type: string}
    SerialPortList:
      type: object
      required: [items]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/SerialPort"}}
    SiteList:
      type: object
      required: [items]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/Site"}}
    JobPreviewList:
      type: object
      required: [items]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/JobPreview"}}
    ScheduleList:
      type: object
      required: [items]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/Schedule"}}
    InstantList:
      type: object
      required: [items]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/Instant"}}
    RunList:
      type: object
      required: [items]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/Run"}}
    CalendarList:
      type: object
      required: [items]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/Calendar"}}
    HoldList:
      type: object
      required: [items]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/Hold"}}
    PolicyList:
      type: object
      required: [items]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/Policy"}}
    AlertList:
      type: object
      required: [items]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/Alert"}}
    ChannelList:
      type: object
      required: [items]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/Channel"}}
    UserList:
      type: object
      required: [items]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/User"}}
    TokenList:
      type: object
      required: [items]
      properties:
        items: {type: array, items: {$ref: "#/components/schemas/Token"}}
