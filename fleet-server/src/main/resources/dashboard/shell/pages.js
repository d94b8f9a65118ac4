import { FleetPage } from "../fleet/fleet-page.js";

/**
 * Every page, by the first part of its address. One with an icon is in the navigation; `under` is the
 * entry that is marked for one without.
 *
 * @type {{ path: string, title: string, view: () => Child, icon?: string, under?: string, role?: Api.Role }[]}
 */
export const PAGES = [{ path: "", title: "Fleet", view: FleetPage, icon: "fleet" }];
