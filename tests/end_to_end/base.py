from tests.support.harness import THRESHOLD_OF_FIVE, SiteTest, wait_until
from tests.support.loopback import Loopback


class DaemonTest(SiteTest):
    """One project, which polls and notifies self.server."""

    def setUp(self):
        super().setUp()
        self.server = self.new_server()
        self.configure()

    def new_server(self, tls=None):
        server = Loopback(tls)
        self.addCleanup(server.close)
        return server

    def project(self, source=None, **more):
        return {**THRESHOLD_OF_FIVE, "sources": [source or self.server.source()],
                "notify": ["hook"], **more}

    def configure(self, project=None, **more):
        self.site.configure(**{"channels": self.server.channels(),
                               "projects": {"app": project or self.project()}, **more})

    def let_polls_pass(self):
        seen = self.server.gets
        wait_until(lambda: self.server.gets >= seen + 4)
