PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE projects (
  id INTEGER PRIMARY KEY,
  name TEXT NOT NULL UNIQUE,
  first_sync INTEGER,
  revision INTEGER NOT NULL DEFAULT 0,
  memory TEXT NOT NULL DEFAULT '{}'
) STRICT;
INSERT INTO projects VALUES(1,'app',1793696400,5,'{"episode":{"opened":"2026-12-21T09:00:00Z","threshold":4.979959839195493,"faults":3,"list":[5,4,6],"progress":{"listed":3,"remaining":2,"dismissed":1,"listed_weight":7.0,"remaining_weight":6.0},"final":false,"standing_backlog":false,"quiet":false,"acknowledged":"2026-12-21T09:30:00Z","snoozed_until":null,"last_snooze_end":null,"answered_by":"lead","last_alert":"2026-12-21T09:00:00Z","faults_at_last_alert":7.0,"weights_version":"7a0ebf89df272df8a18c79659bb1688f","reweighed":null,"reminders":0,"thread":"rg_2d985ff9090fc9280086"},"baseline":{"at":null,"known_through":0},"rest":null,"last_call_lapsed":false,"last_release_judged":false,"release_in_doubt":false,"warned":false,"revision":5,"count_version":"b239f9f074fd2b4e45c198cc911640bf","model_version":"0bec7eb4ecfaef919f715bddd7ca83e4 0","alerts_version":"e3b0c44298fc1c149afbf4c8996fb924","faults":6.0,"threshold":4.979959839195493,"stale":false,"judged_at":"2026-12-21T11:00:01Z","review_at":"2026-12-28T10:00:00Z"}');
CREATE TABLE sources (
  id INTEGER PRIMARY KEY,
  project INTEGER NOT NULL REFERENCES projects,
  name TEXT NOT NULL,
  origin TEXT NOT NULL,
  filters TEXT NOT NULL DEFAULT '',
  generation INTEGER NOT NULL DEFAULT 0,
  floor INTEGER,
  synced INTEGER NOT NULL DEFAULT 0,
  unfinished INTEGER NOT NULL DEFAULT 0,
  scope INTEGER,
  last_good INTEGER,
  failing_since INTEGER,
  error TEXT NOT NULL DEFAULT '',
  failures INTEGER NOT NULL DEFAULT 0,
  reported_failing INTEGER NOT NULL DEFAULT 0,
  wait_from INTEGER NOT NULL DEFAULT 0,
  wait_until INTEGER NOT NULL DEFAULT 0, fault_filters TEXT NOT NULL DEFAULT '', release_filters TEXT NOT NULL DEFAULT '', graded INTEGER NOT NULL DEFAULT 0, heir INTEGER, exodus_since INTEGER,
  UNIQUE (project, name, origin)
) STRICT;
INSERT INTO sources VALUES(1,1,'file','file in.csv','f650c2fed4ff967e4b3b7989d35a779b',0,1762160400,1,0,NULL,1797850801,NULL,'',0,0,1797850801012,1797850801012,' f650c2fed4ff967e4b3b7989d35a779b',' f650c2fed4ff967e4b3b7989d35a779b',1,NULL,NULL);
CREATE TABLE cursors (
  source INTEGER PRIMARY KEY REFERENCES sources,
  cursor TEXT NOT NULL
, earlier TEXT NOT NULL DEFAULT '') STRICT;
INSERT INTO cursors VALUES(1,'[{"seen":"c448100e3ced3c28ede308d74fb036c1","whole":false}]','');
CREATE TABLE events (
  id INTEGER PRIMARY KEY,
  source INTEGER NOT NULL REFERENCES sources,
  kind TEXT NOT NULL CHECK (kind IN ('release', 'fault')),
  key TEXT NOT NULL,
  at INTEGER NOT NULL,
  closed_at INTEGER,
  gone_at INTEGER,
  changed_at INTEGER,
  title TEXT NOT NULL,
  label TEXT NOT NULL,
  link TEXT NOT NULL,
  revision INTEGER NOT NULL,
  generation INTEGER NOT NULL, backlogged_at INTEGER, resolution TEXT NOT NULL DEFAULT '', priority TEXT NOT NULL DEFAULT '', labels TEXT NOT NULL DEFAULT '', closure TEXT NOT NULL DEFAULT 'fixed', left_with INTEGER NOT NULL DEFAULT 0,
  UNIQUE (source, kind, key)
) STRICT;
INSERT INTO events VALUES(1,1,'release','r1',1793610000,NULL,NULL,NULL,'First module','','',1,0,NULL,'','','','fixed',0);
INSERT INTO events VALUES(2,1,'fault','1',1793613600,NULL,NULL,NULL,'Typo','','',1,0,1793955600,'','Low','','fixed',0);
INSERT INTO events VALUES(3,1,'fault','2',1793786400,1793952000,NULL,NULL,'Crash','','',2,0,NULL,'Fixed','Blocker','','fixed',0);
INSERT INTO events VALUES(4,1,'fault','3',1797760800,NULL,NULL,NULL,'Slow','','',4,0,NULL,'','High','','fixed',0);
INSERT INTO events VALUES(5,1,'fault','4',1797764400,NULL,NULL,NULL,'Lost data','','',4,0,NULL,'','Critical','','fixed',0);
INSERT INTO events VALUES(6,1,'fault','5',1797768000,1797847200,NULL,NULL,'Twice','','',4,0,NULL,'Duplicate','','','invalid',0);
CREATE TABLE closed_spells (
  source INTEGER NOT NULL REFERENCES sources,
  event INTEGER NOT NULL REFERENCES events,
  closed_at INTEGER NOT NULL,
  reopened_at INTEGER NOT NULL
) STRICT;
CREATE TABLE pending_endings (
  event INTEGER PRIMARY KEY REFERENCES events,
  source INTEGER NOT NULL REFERENCES sources,
  closed_at INTEGER,
  gone_at INTEGER
, certain INTEGER NOT NULL DEFAULT 0) STRICT;
CREATE TABLE recommendations (
  id INTEGER PRIMARY KEY,
  project INTEGER NOT NULL REFERENCES projects,
  at INTEGER NOT NULL,
  release INTEGER NOT NULL,
  faults INTEGER NOT NULL,
  threshold REAL,
  state TEXT NOT NULL,
  event TEXT NOT NULL,
  reasons TEXT NOT NULL
, weight REAL, listed INTEGER, remaining INTEGER, dismissed INTEGER, ending TEXT) STRICT;
INSERT INTO recommendations VALUES(1,1,1793696400,1,1,4.9799598391954926768,'developing','','',0.5,NULL,NULL,NULL,NULL);
INSERT INTO recommendations VALUES(2,1,1793869200,1,2,4.9799598391954926768,'due','coordinate','{"modules":null,"rolling":true,"backlog":0,"why":"Fixing them now costs about 48 person-hours (40 to stop, 8 to fix); waiting adds about 9 a week, and more with each new fault.","no_threshold":null,"threshold_rule":"continuous","plain_threshold":4.979959839195493,"rare_release_factor":1.0,"threshold_range":{"low":4.979959839195493,"high":4.979959839195493},"sensitivity":[{"key":"switch_hours","halved":3.5213633723318014,"doubled":7.042726744663603},{"key":"carry_hours_per_week","halved":7.042726744663603,"doubled":3.5213633723318014},{"key":"fix_hours","halved":4.979959839195493,"doubled":4.979959839195493}],"next_coordination":null,"expected_remaining_cost":null,"costs":{"stopping":40.0,"fixing":8.0,"waiting_per_week":8.5,"per_release":null},"fitted_to":"2026-11-04T10:00:00Z","inputs":[{"name":"team_size","value":10,"origin":"configured","events":null},{"name":"modules","value":null,"origin":"default","events":null},{"name":"calendar.hours_per_week","value":168.0,"origin":"default","events":null},{"name":"costs.switch_hours","value":4.0,"origin":"default","events":null},{"name":"costs.fix_hours","value":4.0,"origin":"default","events":null},{"name":"costs.carry_hours_per_week","value":1.0,"origin":"default","events":null},{"name":"costs.comprehension_hours","value":0.0,"origin":"default","events":null},{"name":"costs.fix_growth_hours","value":0.0,"origin":"default","events":null},{"name":"costs.penalty_hours","value":null,"origin":"default","events":null},{"name":"fault_growth.per_week","value":0.31,"origin":"configured","events":null},{"name":"fault_growth.beta_per_hour","value":0.0,"origin":"configured","events":null},{"name":"release_process.type","value":"unknown","origin":"unknown","events":null},{"name":"release_process.mean_hours","value":null,"origin":"unknown","events":null}],"release_process":{"type":"unknown","origin":"unknown","reason":"there are too few releases, and no estimates under release_process","mean_hours":null,"gaps":0,"significance":0.05,"chi_square":null,"dispersion":null,"classes":[]},"fault_growth":{"origin":"configured","per_week":0.31,"beta_per_hour":0.0},"notes":[],"counted":[3,2]}',8.5,2,2,0,NULL);
INSERT INTO recommendations VALUES(3,1,1793955600,1,0,4.9799598391954926768,'developing','clear','{"modules":null,"rolling":true,"backlog":1,"why":"Fixing them now costs about 40 person-hours (40 to stop, 0 to fix); waiting adds about 0 a week, and more with each new fault.","no_threshold":null,"threshold_rule":"continuous","plain_threshold":4.979959839195493,"rare_release_factor":1.0,"threshold_range":{"low":4.979959839195493,"high":4.979959839195493},"sensitivity":[{"key":"switch_hours","halved":3.5213633723318014,"doubled":7.042726744663603},{"key":"carry_hours_per_week","halved":7.042726744663603,"doubled":3.5213633723318014},{"key":"fix_hours","halved":4.979959839195493,"doubled":4.979959839195493}],"next_coordination":{"release":null,"earliest_release":null,"latest_release":null,"at":"2027-02-18T01:16:13Z","earliest":"2026-12-28T19:45:47Z","latest":"2027-05-14T15:05:28Z"},"expected_remaining_cost":null,"costs":{"stopping":40.0,"fixing":0.0,"waiting_per_week":0.0,"per_release":null},"fitted_to":"2026-11-06T08:00:00Z","inputs":[{"name":"team_size","value":10,"origin":"configured","events":null},{"name":"modules","value":null,"origin":"default","events":null},{"name":"calendar.hours_per_week","value":168.0,"origin":"default","events":null},{"name":"costs.switch_hours","value":4.0,"origin":"default","events":null},{"name":"costs.fix_hours","value":4.0,"origin":"default","events":null},{"name":"costs.carry_hours_per_week","value":1.0,"origin":"default","events":null},{"name":"costs.comprehension_hours","value":0.0,"origin":"default","events":null},{"name":"costs.fix_growth_hours","value":0.0,"origin":"default","events":null},{"name":"costs.penalty_hours","value":null,"origin":"default","events":null},{"name":"fault_growth.per_week","value":0.31,"origin":"configured","events":null},{"name":"fault_growth.beta_per_hour","value":0.0,"origin":"configured","events":null},{"name":"release_process.type","value":"unknown","origin":"unknown","events":null},{"name":"release_process.mean_hours","value":null,"origin":"unknown","events":null}],"release_process":{"type":"unknown","origin":"unknown","reason":"there are too few releases, and no estimates under release_process","mean_hours":null,"gaps":0,"significance":0.05,"chi_square":null,"dispersion":null,"classes":[]},"fault_growth":{"origin":"configured","per_week":0.31,"beta_per_hour":0.0},"notes":[],"counted":[]}',0.0,2,1,0,'fixed');
INSERT INTO recommendations VALUES(4,1,1797843600,1,3,4.9799598391954926768,'due','coordinate','{"modules":null,"rolling":true,"backlog":1,"why":"Fixing them now costs about 52 person-hours (40 to stop, 12 to fix); waiting adds about 7 a week, and more with each new fault.","no_threshold":null,"threshold_rule":"continuous","plain_threshold":4.979959839195493,"rare_release_factor":1.0,"threshold_range":{"low":4.979959839195493,"high":4.979959839195493},"sensitivity":[{"key":"switch_hours","halved":3.5213633723318014,"doubled":7.042726744663603},{"key":"carry_hours_per_week","halved":7.042726744663603,"doubled":3.5213633723318014},{"key":"fix_hours","halved":4.979959839195493,"doubled":4.979959839195493}],"next_coordination":null,"expected_remaining_cost":null,"costs":{"stopping":40.0,"fixing":12.0,"waiting_per_week":7.0,"per_release":null},"fitted_to":"2026-12-20T12:00:00Z","inputs":[{"name":"team_size","value":10,"origin":"configured","events":null},{"name":"modules","value":null,"origin":"default","events":null},{"name":"calendar.hours_per_week","value":168.0,"origin":"default","events":null},{"name":"costs.switch_hours","value":4.0,"origin":"default","events":null},{"name":"costs.fix_hours","value":4.0,"origin":"default","events":null},{"name":"costs.carry_hours_per_week","value":1.0,"origin":"default","events":null},{"name":"costs.comprehension_hours","value":0.0,"origin":"default","events":null},{"name":"costs.fix_growth_hours","value":0.0,"origin":"default","events":null},{"name":"costs.penalty_hours","value":null,"origin":"default","events":null},{"name":"fault_growth.per_week","value":0.31,"origin":"configured","events":null},{"name":"fault_growth.beta_per_hour","value":0.0,"origin":"configured","events":null},{"name":"release_process.type","value":"unknown","origin":"unknown","events":null},{"name":"release_process.mean_hours","value":null,"origin":"unknown","events":null}],"release_process":{"type":"unknown","origin":"unknown","reason":"there are too few releases, and no estimates under release_process","mean_hours":null,"gaps":0,"significance":0.05,"chi_square":null,"dispersion":null,"classes":[]},"fault_growth":{"origin":"configured","per_week":0.31,"beta_per_hour":0.0},"notes":[],"counted":[5,4,6]}',7.0,3,3,0,NULL);
INSERT INTO recommendations VALUES(5,1,1797845400,1,3,4.9799598391954926768,'coordinating','','{"modules":null,"rolling":true,"backlog":1,"why":"Fixing them now costs about 52 person-hours (40 to stop, 12 to fix); waiting adds about 7 a week, and more with each new fault.","no_threshold":null,"threshold_rule":"continuous","plain_threshold":4.979959839195493,"rare_release_factor":1.0,"threshold_range":{"low":4.979959839195493,"high":4.979959839195493},"sensitivity":[{"key":"switch_hours","halved":3.5213633723318014,"doubled":7.042726744663603},{"key":"carry_hours_per_week","halved":7.042726744663603,"doubled":3.5213633723318014},{"key":"fix_hours","halved":4.979959839195493,"doubled":4.979959839195493}],"next_coordination":null,"expected_remaining_cost":null,"costs":{"stopping":40.0,"fixing":12.0,"waiting_per_week":7.0,"per_release":null},"fitted_to":"2026-12-20T12:00:00Z","inputs":[{"name":"team_size","value":10,"origin":"configured","events":null},{"name":"modules","value":null,"origin":"default","events":null},{"name":"calendar.hours_per_week","value":168.0,"origin":"default","events":null},{"name":"costs.switch_hours","value":4.0,"origin":"default","events":null},{"name":"costs.fix_hours","value":4.0,"origin":"default","events":null},{"name":"costs.carry_hours_per_week","value":1.0,"origin":"default","events":null},{"name":"costs.comprehension_hours","value":0.0,"origin":"default","events":null},{"name":"costs.fix_growth_hours","value":0.0,"origin":"default","events":null},{"name":"costs.penalty_hours","value":null,"origin":"default","events":null},{"name":"fault_growth.per_week","value":0.31,"origin":"configured","events":null},{"name":"fault_growth.beta_per_hour","value":0.0,"origin":"configured","events":null},{"name":"release_process.type","value":"unknown","origin":"unknown","events":null},{"name":"release_process.mean_hours","value":null,"origin":"unknown","events":null}],"release_process":{"type":"unknown","origin":"unknown","reason":"there are too few releases, and no estimates under release_process","mean_hours":null,"gaps":0,"significance":0.05,"chi_square":null,"dispersion":null,"classes":[]},"fault_growth":{"origin":"configured","per_week":0.31,"beta_per_hour":0.0},"notes":[],"counted":[5,4,6]}',7.0,3,3,0,NULL);
INSERT INTO recommendations VALUES(6,1,1797850801,1,2,4.9799598391954926768,'coordinating','','{"modules":null,"rolling":true,"backlog":1,"why":"Fixing them now costs about 48 person-hours (40 to stop, 8 to fix); waiting adds about 6 a week, and more with each new fault.","no_threshold":null,"threshold_rule":"continuous","plain_threshold":4.979959839195493,"rare_release_factor":1.0,"threshold_range":{"low":4.979959839195493,"high":4.979959839195493},"sensitivity":[{"key":"switch_hours","halved":3.5213633723318014,"doubled":7.042726744663603},{"key":"carry_hours_per_week","halved":7.042726744663603,"doubled":3.5213633723318014},{"key":"fix_hours","halved":4.979959839195493,"doubled":4.979959839195493}],"next_coordination":null,"expected_remaining_cost":null,"costs":{"stopping":40.0,"fixing":8.0,"waiting_per_week":6.0,"per_release":null},"fitted_to":"2026-12-21T10:00:00Z","inputs":[{"name":"team_size","value":10,"origin":"configured","events":null},{"name":"modules","value":null,"origin":"default","events":null},{"name":"calendar.hours_per_week","value":168.0,"origin":"default","events":null},{"name":"costs.switch_hours","value":4.0,"origin":"default","events":null},{"name":"costs.fix_hours","value":4.0,"origin":"default","events":null},{"name":"costs.carry_hours_per_week","value":1.0,"origin":"default","events":null},{"name":"costs.comprehension_hours","value":0.0,"origin":"default","events":null},{"name":"costs.fix_growth_hours","value":0.0,"origin":"default","events":null},{"name":"costs.penalty_hours","value":null,"origin":"default","events":null},{"name":"fault_growth.per_week","value":0.31,"origin":"configured","events":null},{"name":"fault_growth.beta_per_hour","value":0.0,"origin":"configured","events":null},{"name":"release_process.type","value":"unknown","origin":"unknown","events":null},{"name":"release_process.mean_hours","value":null,"origin":"unknown","events":null}],"release_process":{"type":"unknown","origin":"unknown","reason":"there are too few releases, and no estimates under release_process","mean_hours":null,"gaps":0,"significance":0.05,"chi_square":null,"dispersion":null,"classes":[]},"fault_growth":{"origin":"configured","per_week":0.31,"beta_per_hour":0.0},"notes":[],"counted":[5,4]}',6.0,3,2,1,NULL);
CREATE TABLE past_episodes (
  id INTEGER PRIMARY KEY,
  project INTEGER NOT NULL REFERENCES projects,
  opened_at INTEGER NOT NULL,
  ended_at INTEGER NOT NULL,
  ending TEXT NOT NULL,
  memory_before TEXT NOT NULL
, listed INTEGER, remaining INTEGER, dismissed INTEGER) STRICT;
INSERT INTO past_episodes VALUES(1,1,1793869200,1793955600,'fixed','{"episode":{"opened":"2026-11-05T09:00:00Z","threshold":4.979959839195493,"faults":2,"list":[3,2],"progress":{"listed":2,"remaining":1,"dismissed":0,"listed_weight":8.5,"remaining_weight":0.5},"final":false,"standing_backlog":false,"quiet":false,"acknowledged":null,"snoozed_until":null,"last_snooze_end":null,"answered_by":"","last_alert":"2026-11-05T09:00:00Z","faults_at_last_alert":8.5,"weights_version":"7a0ebf89df272df8a18c79659bb1688f","reweighed":null,"reminders":0,"thread":"rg_689f8433940738341dd0"},"baseline":{"at":null,"known_through":0},"rest":null,"last_call_lapsed":false,"last_release_judged":false,"release_in_doubt":false,"warned":false,"revision":2,"count_version":"b239f9f074fd2b4e45c198cc911640bf","model_version":"0bec7eb4ecfaef919f715bddd7ca83e4 0","alerts_version":"e3b0c44298fc1c149afbf4c8996fb924","faults":8.5,"threshold":4.979959839195493,"stale":false,"judged_at":"2026-11-05T09:00:00Z","review_at":"2026-11-06T09:00:00Z"}',2,1,0);
CREATE TABLE answers (
  id INTEGER PRIMARY KEY,
  recommendation INTEGER NOT NULL REFERENCES recommendations,
  at INTEGER NOT NULL,
  answer TEXT NOT NULL,
  who TEXT NOT NULL,
  note TEXT NOT NULL,
  until INTEGER
, via TEXT NOT NULL DEFAULT 'cli', channel TEXT NOT NULL DEFAULT '', user TEXT NOT NULL DEFAULT '') STRICT;
INSERT INTO answers VALUES(1,5,1797845400,'ack','lead','',NULL,'cli','','');
CREATE TABLE deliveries (
  id INTEGER PRIMARY KEY,
  project INTEGER NOT NULL REFERENCES projects,
  recommendation INTEGER REFERENCES recommendations,
  channel TEXT NOT NULL,
  event TEXT NOT NULL,
  message_id TEXT NOT NULL,
  state TEXT NOT NULL DEFAULT 'pending',
  at INTEGER NOT NULL,
  first_attempt INTEGER,
  attempts INTEGER NOT NULL DEFAULT 0,
  failures INTEGER NOT NULL DEFAULT 0,
  detail TEXT NOT NULL DEFAULT '',
  channel_version TEXT NOT NULL DEFAULT '',
  wait_from INTEGER NOT NULL DEFAULT 0,
  wait_until INTEGER NOT NULL DEFAULT 0,
  message TEXT NOT NULL
, reached TEXT NOT NULL DEFAULT '') STRICT;
INSERT INTO deliveries VALUES(1,1,2,'hook','coordinate','rg_689f8433940738341dd0','superseded',1793955600,1793869200,1,1,'HTTP 503','3b2c2',1793869200857,1793869201684,'{"id":"rg_689f8433940738341dd0","event":"coordinate","thread":"rg_689f8433940738341dd0","at":"2026-11-05T09:00:00Z","project":"app","headline":"Coordinate now","summary":"2 open faults that weigh about 9, threshold 5","reason":"Fixing them now costs about 48 person-hours (40 to stop, 8 to fix); waiting adds about 9 a week, and more with each new fault.","detail":"By priority, 1 Blocker counts as 8, 1 Low counts as 0.5.","items":[{"text":"2 Crash","age":"23 hours old","link":""},{"text":"1 Typo","age":"2 days old","link":""}],"more_items":0,"answer":"Answer with: regroup ack app (we are on it), regroup snooze app --for 2d, or regroup done app","link":"","faults":2,"threshold":4.979959839195493,"releases":1,"modules":null,"backlog":0,"recommendation":2,"final":false,"listed":2,"remaining":2,"outcome":null,"standing_backlog":false,"weighted_faults":8.5}','');
INSERT INTO deliveries VALUES(2,1,3,'hook','clear','rg_1db903fe7f08699a78c5','pending',1797850801,1793955600,3,3,'HTTP 503','3b2c2',1797850801018,1797850804760,'{"id":"rg_1db903fe7f08699a78c5","event":"clear","thread":"rg_689f8433940738341dd0","at":"2026-11-06T09:00:00Z","project":"app","headline":"All clear","summary":"1 of 2 listed faults closed, 94% by weight; 1 open fault went to the backlog","reason":"Back to building.","detail":"","items":[],"more_items":0,"answer":"","link":"","faults":1,"threshold":4.979959839195493,"releases":1,"modules":null,"backlog":1,"recommendation":3,"final":false,"listed":2,"remaining":1,"outcome":"fixed","standing_backlog":false,"weighted_faults":0.0}','');
INSERT INTO deliveries VALUES(3,1,4,'hook','coordinate','rg_2d985ff9090fc9280086','pending',1797843600,NULL,0,0,'','',0,0,'{"id":"rg_2d985ff9090fc9280086","event":"coordinate","thread":"rg_2d985ff9090fc9280086","at":"2026-12-21T09:00:00Z","project":"app","headline":"Coordinate now","summary":"3 open faults that weigh 7, threshold 5","reason":"Fixing them now costs about 52 person-hours (40 to stop, 12 to fix); waiting adds about 7 a week, and more with each new fault.","detail":"By priority, 1 Critical counts as 4, 1 High counts as 2, 1 other counts as 1.","items":[{"text":"4 Lost data","age":"22 hours old","link":""},{"text":"3 Slow","age":"23 hours old","link":""},{"text":"5 Twice","age":"21 hours old","link":""}],"more_items":0,"answer":"Answer with: regroup ack app (we are on it), regroup snooze app --for 2d, or regroup done app","link":"","faults":3,"threshold":4.979959839195493,"releases":1,"modules":null,"backlog":1,"recommendation":4,"final":false,"listed":3,"remaining":3,"outcome":null,"standing_backlog":false,"weighted_faults":7.0}','');
CREATE TABLE channel_rests (
  channel TEXT PRIMARY KEY,
  version TEXT NOT NULL,
  gone TEXT NOT NULL,
  wait_from INTEGER NOT NULL,
  wait_until INTEGER NOT NULL
) STRICT;
CREATE TABLE call_updates (
  thread TEXT PRIMARY KEY,
  stage TEXT NOT NULL,
  note TEXT NOT NULL,
  ended_at INTEGER,
  message TEXT NOT NULL
) STRICT;
INSERT INTO call_updates VALUES('rg_689f8433940738341dd0','Ended on 2026-11-06.','1 of 2 listed faults closed, 94% by weight. Ended on 2026-11-06.',1793955600,'{"id":"","event":"test","thread":"","at":"2026-11-06T09:00:00Z","project":"","headline":"All clear","summary":"Called on 2026-11-05 for 2 open faults","reason":"","detail":"","items":[],"more_items":0,"answer":"","link":"","faults":null,"threshold":null,"releases":null,"modules":null,"backlog":null,"recommendation":null,"final":false,"listed":null,"remaining":null,"outcome":null,"standing_backlog":false,"weighted_faults":null}');
INSERT INTO call_updates VALUES('rg_2d985ff9090fc9280086','lead is on it.','1 of 3 listed faults closed, 14% by weight (0 fixed, 1 dismissed). lead is on it.',NULL,'{"id":"","event":"test","thread":"","at":"2026-12-21T11:00:01Z","project":"","headline":"The team is coordinating","summary":"Called on 2026-12-21 for 3 open faults","reason":"","detail":"","items":[{"text":"4 Lost data","age":"24 hours old","link":""},{"text":"3 Slow","age":"25 hours old","link":""}],"more_items":0,"answer":"","link":"","faults":null,"threshold":null,"releases":null,"modules":null,"backlog":null,"recommendation":null,"final":false,"listed":null,"remaining":null,"outcome":null,"standing_backlog":false,"weighted_faults":null}');
CREATE TABLE posts (
  delivery INTEGER PRIMARY KEY REFERENCES deliveries,
  thread TEXT NOT NULL,
  handle TEXT NOT NULL,
  offered INTEGER NOT NULL DEFAULT 0,
  read_at INTEGER NOT NULL,
  edited_at INTEGER NOT NULL DEFAULT 0,
  shown_note TEXT NOT NULL DEFAULT '',
  shown_stage TEXT NOT NULL DEFAULT '',
  settled INTEGER NOT NULL DEFAULT 0
) STRICT;
CREATE TABLE reactions (
  post INTEGER NOT NULL REFERENCES posts,
  kind TEXT NOT NULL,
  who TEXT NOT NULL,
  PRIMARY KEY (post, kind, who)
) STRICT;
CREATE INDEX closed_spells_by_source ON closed_spells (source);
CREATE INDEX pending_endings_by_source ON pending_endings (source);
CREATE INDEX recommendations_by_project ON recommendations (project);
CREATE INDEX past_episodes_by_project ON past_episodes (project);
CREATE INDEX answers_by_recommendation ON answers (recommendation);
CREATE INDEX deliveries_by_project ON deliveries (project);
CREATE INDEX deliveries_by_state ON deliveries (state);
CREATE INDEX deliveries_by_message ON deliveries (message_id);
CREATE INDEX posts_by_thread ON posts (thread);
CREATE INDEX posts_unsettled ON posts (read_at) WHERE NOT settled;
COMMIT;
PRAGMA user_version = 2;
PRAGMA application_id = 1919382128;
