package dev.ctouchfleet.server;

import dev.ctouchfleet.server.feature.access.AccessFeature;
import dev.ctouchfleet.server.feature.alert.AlertFeature;
import dev.ctouchfleet.server.feature.backup.BackupFeature;
import dev.ctouchfleet.server.feature.booking.BookingFeature;
import dev.ctouchfleet.server.feature.calendar.CalendarFeature;
import dev.ctouchfleet.server.feature.channel.ChannelFeature;
import dev.ctouchfleet.server.feature.commission.CommissionFeature;
import dev.ctouchfleet.server.feature.dashboard.DashboardFeature;
import dev.ctouchfleet.server.feature.event.EventFeature;
import dev.ctouchfleet.server.feature.fleetfile.FleetFileFeature;
import dev.ctouchfleet.server.feature.goal.GoalFeature;
import dev.ctouchfleet.server.feature.heartbeat.HeartbeatFeature;
import dev.ctouchfleet.server.feature.history.HistoryFeature;
import dev.ctouchfleet.server.feature.hold.HoldFeature;
import dev.ctouchfleet.server.feature.inventory.InventoryFeature;
import dev.ctouchfleet.server.feature.job.JobFeature;
import dev.ctouchfleet.server.feature.metrics.MetricsFeature;
import dev.ctouchfleet.server.feature.model.ModelFeature;
import dev.ctouchfleet.server.feature.morning.MorningFeature;
import dev.ctouchfleet.server.feature.policy.PolicyFeature;
import dev.ctouchfleet.server.feature.room.RoomFeature;
import dev.ctouchfleet.server.feature.safeguard.SafeguardFeature;
import dev.ctouchfleet.server.feature.schedule.ScheduleFeature;
import dev.ctouchfleet.server.feature.sheet.SheetFeature;
import dev.ctouchfleet.server.feature.site.SiteFeature;
import dev.ctouchfleet.server.feature.sso.SsoFeature;
import dev.ctouchfleet.server.feature.status.StatusFeature;
import dev.ctouchfleet.server.feature.usage.UsageFeature;
import dev.ctouchfleet.server.platform.Feature;
import dev.ctouchfleet.server.platform.Platform;
import java.util.ArrayList;
import java.util.List;

/** The wiring: every feature, after those that it builds on. */
final class Features {
  private final List<Feature> all = new ArrayList<>();

  Features(Platform platform, String adminToken) {
    AccessFeature access = add(new AccessFeature(platform, adminToken));
    add(new SsoFeature(platform, access));
    add(new ModelFeature(platform));
    add(new InventoryFeature(platform));
    StatusFeature status = add(new StatusFeature(platform));
    JobFeature jobs = add(new JobFeature(platform, status));
    add(new CommissionFeature(platform, status, jobs));
    ChannelFeature channels = add(new ChannelFeature(platform));
    AlertFeature alerts = add(new AlertFeature(platform, status, jobs, channels));
    CalendarFeature calendars = add(new CalendarFeature(platform, alerts));
    add(new HoldFeature(platform, status, jobs));
    ScheduleFeature schedules = add(new ScheduleFeature(platform, status, jobs, alerts));
    add(new SafeguardFeature(platform, jobs, alerts));
    add(new PolicyFeature(platform, status, jobs));
    add(new BookingFeature(platform, alerts));
    GoalFeature goals = add(new GoalFeature(platform, status, jobs, alerts, schedules));
    add(new RoomFeature(platform, goals));
    add(new MorningFeature(platform, status, channels, alerts, goals));
    add(new HeartbeatFeature(platform, channels));
    HistoryFeature history = add(new HistoryFeature(platform, jobs));
    add(new UsageFeature(platform, status, history));
    add(new SheetFeature(platform));
    add(new FleetFileFeature(platform, calendars));
    add(new BackupFeature(platform));
    add(new EventFeature(platform, status, jobs, alerts));
    add(new MetricsFeature(platform, status, jobs, channels, alerts, schedules));
    add(new SiteFeature(platform));
    add(new DashboardFeature());
  }

  List<Feature> all() {
    return List.copyOf(all);
  }

  private <F extends Feature> F add(F feature) {
    all.add(feature);
    return feature;
  }
}
