package dev.ctouchfleet.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.LocalDate;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class ConfigCommandsTest extends WithServer {
  @Test
  void scheduleKeepsItsStepsInTheOrderTyped() {
    server.add("a", "riva-r2", "hall");
    String add =
        "schedule add m --days mon-fri --at 7:45 --to group:hall --set power=on --wait 5s --press menu --set input=DisplayPort";

    assertThat(shell.ok(add + " --dry-run").out()).startsWith("Would add schedule m");
    assertThat(shell.ok(add).out())
        .startsWith("Added schedule m; next run")
        .contains("07:45 (Europe/Amsterdam)");

    assertThat(server.get("/schedules/m").path("steps"))
        .isEqualTo(
            json(
                "[{'set':'power','value':'on'},{'wait':'5s'},{'press':'menu'},{'set':'input','value':'dp'}]"));
    assertThat(shell.ok("schedule show m").out()).contains("mon-fri 07:45 Europe/Amsterdam");
    shell.ok("schedule pause m");
    assertThat(shell.ok("schedule list").rows().get(1)).endsWith("paused");
    assertThat(shell.ok("agenda").out()).contains("skipped: paused");
    assertThat(shell.ok("schedule resume m").out()).contains("next run");
    assertThat(shell.ok("changes --kind schedules").out()).contains("paused: true -> false");
    shell.ok("schedule remove m");
    assertThat(shell.fails(2, "schedule show m")).contains("there is no schedule");
    assertThat(shell.fails(2, "schedule add x --to all --set power=off")).contains("--at");
    assertThat(shell.fails(2, "schedule add x --to all --at 18:00")).contains("--set");
  }

  @Test
  void scheduleShowsTheResultOfARunByHand() {
    server.add("a", "laser");
    server.add("b", "laser");
    shell.ok("schedule add off --once 2h --to all --set power=off");
    shell.ok("hold b --until 1h --why exam");
    shell.ok("schedule run off");

    Shell.eventually(
        () ->
            assertThat(shell.ok("schedule show off").out())
                .contains("1 off, 1 on hold", "b: on hold: exam", "run by admin"));
  }

  @Test
  void calendarFromRangesOrAFileKeepsAScheduleFromRunning() {
    server.add("a", "riva-r2");
    shell.ok("calendar add closed --range \"2090-12-21..2090-12-22=Winter break\"");
    shell
        .typing(
            """
            BEGIN:VCALENDAR
            VERSION:2.0
            PRODID:test
            BEGIN:VEVENT
            UID:1
            DTSTART;VALUE=DATE:20901223
            SUMMARY:Study day
            END:VEVENT
            END:VCALENDAR
            """)
        .ok("calendar add school -");
    shell.ok("schedule add off --at 18:00 --to all --set power=off --skip closed,school");

    assertThat(shell.ok("agenda --from 2090-12-22 --days 3").rows())
        .containsExactly(
            "TIME  SCHEDULE  STEPS  DISPLAYS  NOTE",
            "Fri 2090-12-22 18:00  off  set power off  0  skipped: Winter break (calendar closed)",
            "Sat 2090-12-23 18:00  off  set power off  0  skipped: Study day (calendar school)",
            "Sun 2090-12-24 18:00  off  set power off  1");
    assertThat(shell.ok("calendar list").out())
        .containsPattern("closed +ranges")
        .containsPattern("school +ics");
    assertThat(shell.fails(2, "calendar remove closed")).contains("off");
  }

  @Test
  void policyTakesWindowsAndHoldTakesATime() {
    server.add("a", "laser", "hall");
    shell.ok(
        "policy add night --to all --require key-lock=on --during \"mon-fri 19:00-07:00\" --during sat,sun");

    assertThat(server.get("/policies/night").path("during"))
        .isEqualTo(
            json(
                "[{'days':['mon','tue','wed','thu','fri'],'from':'19:00','to':'07:00'},{'days':['sat','sun'],'from':'00:00','to':'00:00'}]"));
    assertThat(shell.ok("policy list").rows().get(1))
        .isEqualTo(
            "night  key-lock must be on  all  mon-fri 19:00-07:00; sat,sun Europe/Amsterdam");
    assertThat(shell.fails(2, "policy add x --to all --max volume=4 --during 8"))
        .contains("not a window");

    LocalDate day = LocalDate.now(shell.clock).plusDays(2);
    shell.ok("hold group:hall --until \"" + day + " 22:00\" --why \"parents' evening\"");
    assertThat(server.get("/holds/group-hall").path("until").asString())
        .isEqualTo(day.atTime(22, 0).atZone(shell.clock.getZone()).toInstant().toString());
    assertThat(shell.ok("hold list").out()).contains("parents' evening");
    assertThat(shell.ok("status").out()).contains("on hold until", day + " 22:00");
    shell.ok("hold --dry-run lift group:hall");
    shell.ok("hold lift group:hall");
    assertThat(server.get("/holds").path("items")).isEmpty();
  }

  @Test
  void holdIsBookedAheadBesideOneInForceAndALimitIsInWords() {
    server.add("a", "riva-r2");
    LocalDate day = LocalDate.now(shell.clock).plusDays(2);
    shell.ok("hold a --until 1h");
    assertThat(shell.ok("hold a --from \"" + day + " 17:00\" --until 22:00 --then off").out())
        .contains("Added hold a.2 from", day + " 17:00", day + " 22:00, then off");
    assertThat(shell.ok("agenda").out()).contains("hold a.2", "then off");
    assertThat(shell.ok("display end-holds a").out()).isEqualToIgnoringNewLines("Ended: a");
    assertThat(shell.ok("policy add evening --to all --max-on 2h --during 18:00-07:00").out())
        .contains("off after 2h on, daily 18:00-07:00");
    assertThat(shell.ok("display room-link a").out()).startsWith(server.url() + "/room#");
  }

  @Test
  void aSecondHoldNeverShortensTheFirst() {
    server.add("a", "riva-r2", "hall");
    shell.ok("hold group:hall --until 5h --why play");
    JsonNode first = server.get("/holds/group-hall");

    assertThat(shell.ok("hold group:hall --until 1h").err())
        .contains("hold group-hall stays until", "play");
    assertThat(server.get("/holds/group-hall")).isEqualTo(first);
    shell.ok("hold group:hall --until 6h");
    assertThat(server.get("/holds").findValuesAsString("why")).containsExactly("play", "");
    assertThat(server.get("/holds/group-hall")).isNotEqualTo(first);
    assertThat(shell.ok("hold lift group:hall").err()).contains("hold group-hall.2 stays until");
  }

  @Test
  void aChangeCanDependOnWhatWasShown() {
    String add = "display add a --model laser --address gateway://127.0.0.1:9 --replace";
    shell.ok(add);
    String etag = shell.ok("display show a").out().replaceAll("(?s).*etag: +(\\S+).*", "$1");
    shell.ok(add + " --group hall --if-match " + etag);

    assertThat(shell.fails(2, add + " --if-match " + etag)).contains("has been changed since");
    shell.fails(2, "display remove a --if-match " + etag);
    assertThat(server.get("/displays/a").path("groups")).hasSize(1);
  }

  @Test
  void displayIsNotReplacedOrRemovedByAccident() {
    String add = "display add a --model laser --address gateway://127.0.0.1:4001 --set-id 3";
    shell.ok(add + " --group hall --watts 200");
    shell.ok("policy add quiet --to group:hall --max volume=40");

    assertThat(shell.fails(2, add)).contains("--replace");
    assertThat(shell.ok("display list").rows().get(1))
        .isEqualTo("a  a  laser  gateway://127.0.0.1:4001  3  hall");
    assertThat(shell.ok("display show a").rows()).contains("watts:  200", "policies:  quiet");
    assertThat(shell.ok("report usage").rows()).anyMatch(row -> row.startsWith("hall  1  "));
    assertThat(shell.ok("report usage --by display").rows()).anyMatch(row -> row.startsWith("a  "));
    assertThat(shell.fails(2, "report usage --by room")).contains("display, group");
    assertThat(shell.fails(2, "report usage --by group --csv")).contains("each display");
    assertThat(shell.ok("display groups").rows()).contains("hall  1");
    assertThat(shell.ok("sites").rows().get(1)).contains("  1  ", "this node");
    assertThat(shell.ok("changes --document quiet --since 1h --until 2090-01-01").rows())
        .hasSize(2);
    assertThat(shell.fails(2, "display remove a")).contains("quiet", "--force");
    assertThat(shell.ok("display remove a --force").err()).startsWith("warning: ");
    assertThat(server.get("/displays").path("items")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "schedules, schedule add x --to all --set power=off --at 1%d:00",
    "policies, policy add x --to all --max volume=4%d",
    "calendars, calendar add x --range 2090-01-1%d",
    "channels, channel add x --email it%d@example.org --from a@example.org --smtp 127.0.0.1:1"
  })
  void addReplacesOnlyWhenAsked(String kind, String add) {
    server.add("a", "riva-r2");
    shell.ok(add.formatted(1));
    JsonNode first = server.get("/" + kind + "/x");

    assertThat(shell.fails(2, add.formatted(2))).contains("add --replace");
    assertThat(server.get("/" + kind + "/x")).isEqualTo(first);
    assertThat(shell.ok(add.formatted(2) + " --replace").out()).startsWith("Replaced ");
    assertThat(server.get("/" + kind + "/x")).isNotEqualTo(first);
  }

  @Test
  void importShowsTheDifferenceAndExportReadsBackUnchanged() {
    String header = "id,model,address,colour\n";
    assertThat(shell.typing(header + "a,rivva,127.0.0.1:1,\n").fails(2, "import -"))
        .contains("row 2, column model: ");
    assertThat(shell.typing(header + "a,riva-r2,127.0.0.1:1,red\n").ok("import -").rows())
        .contains(
            "added  a", "1 added, 0 changed, 0 removed, 0 unchanged", "Ignored columns: colour");
    assertThat(shell.typing(header + "a,laser-sky,127.0.0.1:1,\n").ok("import - --dry-run").rows())
        .contains("changed  a  model: riva-r2 -> laser-sky", "Dry run: nothing was changed.");

    assertThat(shell.typing(shell.ok("export").out()).ok("import -").rows())
        .containsExactly("0 added, 0 changed, 0 removed, 1 unchanged");
    assertThat(shell.fails(2, "import " + folder.resolve("absent.csv"))).contains("no such file");
  }

  @Test
  void importTakesAChoiceOfColumnsAndListsTheRowsThatItSkips() {
    String file = "Screens\nWhere,Model,IP\na,riva-r2,127.0.0.1:1\nb,beamer,127.0.0.1:2\n";
    assertThat(shell.typing(file).fails(2, "import - --column name=Where"))
        .contains("--skip-invalid");
    assertThat(shell.typing(file).ok("import - --column name=Where --skip-invalid --dry-run").out())
        .contains(
            "1 added",
            "Columns: name=Where, model=Model, address=IP",
            "title rows: 1",
            "Skipped row 4, column Model: \"beamer\" is no model");
  }

  @Test
  void applyRestoresWhatExportWrote() {
    server.add("a", "riva-r2");
    shell.ok("policy add quiet --to all --max volume=40");
    Path file = folder.resolve("fleet.yaml");
    shell.ok("export --yaml -o " + file);
    shell.ok("policy add quiet --to all --max volume=60 --replace");
    shell.ok("policy add extra --to all --require mute=off");

    assertThat(shell.ok("apply --prune " + file).rows())
        .contains(
            "changed  policy  quiet  max: 60 -> 40",
            "removed  policy  extra  target: all; setting: mute; require: off");
    assertThat(shell.typing("polices: {}\n").fails(2, "apply -")).contains("line 1: ");
  }

  @Test
  void backupIsPrivateAndAFailedOneLeavesTheOldFile() throws IOException {
    server.add("a", "riva-r2");
    Path file = Files.createDirectory(folder.resolve("backups")).resolve("fleet.backup");
    shell.ok("backup " + file);
    byte[] whole = Files.readAllBytes(file);
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-------");

    server.close();
    shell.fails(3, "backup " + file);

    assertThat(file).hasBinaryContent(whole);
    assertThat(file.getParent().toFile().list()).containsExactly("fleet.backup");
    shell.ok("restore " + file + " --data " + folder.resolve("restored"));
  }

  @Test
  void channelSecretsComeFromInputAndAreNeverShown() throws IOException {
    List<String> paths = new CopyOnWriteArrayList<>();
    try (Stranger hook =
        new Stranger(
            call -> {
              paths.add(call.getRequestURI().getPath());
              call.sendResponseHeaders(paths.size() == 1 ? 204 : 500, -1);
            })) {
      shell.typing(hook.url() + "/hidden\n0123456789abcdef\n").ok("channel add chat --webhook");
      shell.ok("channel test chat");
      assertThat(shell.fails(1, "channel test chat")).contains("500");
    }
    assertThat(paths).containsOnly("/hidden");
    String mail =
        "channel add desk --email it@example.org --from a@example.org --smtp 127.0.0.1:1 --smtp-user u";
    assertThat(shell.fails(2, mail)).contains("CTOUCH_FLEET_SMTP_PASSWORD");
    shell.environment.put("CTOUCH_FLEET_SMTP_PASSWORD", "hidden");
    shell.ok(mail);
    assertThat(shell.ok("channel list").out())
        .contains("webhook", "it@example.org")
        .doesNotContain("hidden");
    assertThat(shell.ok("alerts").err()).contains("No open alerts");
  }

  @Test
  void aWebhooksAddressSuggestsItsFormatUnlessASecretIsGiven() {
    String url = "https://ntfy.invalid/topic\n";
    assertThat(
            shell
                .typing(url)
                .ok("channel add a --webhook --morning 7:30 --morning-days mon-sat")
                .err())
        .contains("wants the format ntfy");
    assertThat(shell.typing(url + "0123456789abcdef\n").ok("channel add b --webhook").err())
        .contains("probably wants the format ntfy, not json");
    shell.typing(url).ok("channel add c --webhook --format teams");
    shell
        .typing("hidden\n")
        .ok(
            "channel add d --email it@example.org --from a@example.org --smtp 127.0.0.1:1 --oauth-tenant t --oauth-client c");

    assertThat(shell.ok("channel list").rows())
        .contains(
            "a  webhook  ntfy.invalid  ntfy  07:30  untried",
            "b  webhook  ntfy.invalid  json  untried",
            "c  webhook  ntfy.invalid  teams  untried");
    assertThat(server.get("/channels/a").at("/morning/days")).hasSize(6);
    assertThat(server.get("/channels/d").at("/email/oauth").toString())
        .isEqualTo("{\"tenant\":\"t\",\"clientId\":\"c\"}");
    assertThat(shell.ok("channel morning").out())
        .startsWith("Morning report: nothing needs attention");
  }

  @Test
  void singleSignOnNeedsAListedAddressOrAMapping() {
    assertThat(shell.ok("user add ann --role admin --email Ann@school.example").out())
        .doesNotContain("sign-in");
    assertThat(shell.ok("user list").out()).contains("ann@school.example");
    assertThat(shell.fails(2, "role-mapping add art --role viewer"))
        .contains("--app-role or --provider-group");
    assertThat(
            shell
                .ok("role-mapping add art --app-role Screens.Art --role operator --group art")
                .err())
        .contains("until the server has the setting oidc-issuer");
    assertThat(shell.ok("changes --kind role-mappings").out()).contains("role-mappings/art");
    assertThat(shell.ok("role-mapping list").rows()).contains("art  Screens.Art  operator  art");
    shell.ok("role-mapping remove art");
    assertThat(server.get("/role-mappings").path("items")).isEmpty();
  }

  @Test
  void tokensAndUsersGetTheirRights() {
    server.add("a", "riva-r2");
    assertThat(shell.ok("user add desk --role operator").out())
        .contains(server.url() + "/#/sign-in?code=");
    shell.typing("a long password\n").ok("user add desk --role viewer --password --replace");
    assertThat(shell.ok("user list").rows()).contains("desk  viewer  true");

    String token = shell.ok("token add wall --role viewer").out().strip();
    assertThat(shell.fails(2, "token add wall --role admin")).contains("--replace");
    Shell viewer = new Shell(shell.home).against(server);
    viewer.environment.put("CTOUCH_FLEET_TOKEN", token);
    viewer.ok("status");
    assertThat(viewer.fails(3, "set volume 1 --to a")).contains("operator");

    Shell.Ran watch = viewer.start("watch --json").awaitOut("{\"event\":\"snapshot\"");
    shell.ok("token remove wall");
    assertThat(watch.endsWith(3).err())
        .contains("does not accept the token from CTOUCH_FLEET_TOKEN");
  }
}
