"""The server behind a proxy with HTTPS, a login and a path prefix. The proxy runs here, on the loopback interface."""

import contextlib
import http.client
import http.server
import ssl
import subprocess
import threading
from urllib.parse import urlsplit

import pytest
from browsing import OFFLINE
from playwright.sync_api import expect, sync_playwright
from server_process import serving
from support import SAMPLES, program
from test_api import send

from elasp.web.public_address import PublicAddress

NAME, PREFIX = "hub.test", "/user/ann%40lab/proxy/8765"

expect.set_options(timeout=30_000)


class Proxy(http.server.BaseHTTPRequestHandler):
    def do_GET(self):
        if not self.path.startswith(PREFIX) or self.headers["Cookie"] != "login=ann":
            return self.send_error(404)
        headers = dict(self.headers) | ({"Host": self.server.target} if self.server.rewrites_host else {})
        path = (self.path.removeprefix(PREFIX) or "/") if self.server.strips else self.path
        with contextlib.closing(http.client.HTTPConnection(self.server.target)) as inner:
            inner.request(self.command, path, self.rfile.read(int(self.headers.get("Content-Length", 0))), headers)
            reply = inner.getresponse()
            self.send_response_only(reply.status)
            for header in reply.getheaders():
                self.send_header(*header)
            self.end_headers()
            self.wfile.write(reply.read())

    do_POST = do_GET

    def log_message(self, *_):
        pass


@pytest.fixture(scope="module")
def proxy(tmp_path_factory):
    pem = tmp_path_factory.mktemp("proxy") / "certificate.pem"
    key = ["-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:prime256v1", "-nodes", "-keyout", pem.with_stem("key")]
    request = [program("openssl", "openssl"), "req", "-x509", *key, "-subj", f"/CN={NAME}", "-out", pem]
    subprocess.run(request, check=True, capture_output=True)
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(pem, pem.with_stem("key"))
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), Proxy) as proxy:
        proxy.socket = tls.wrap_socket(proxy.socket, server_side=True, do_handshake_on_connect=False)
        proxy.origin = f"https://{NAME}:{proxy.server_address[1]}"
        with serving(SAMPLES / "flats.csv", "--public-url", f"{proxy.origin}{PREFIX}/") as proxy.inner:
            proxy.target = urlsplit(proxy.inner).netloc
            threading.Thread(target=proxy.serve_forever, daemon=True).start()
            yield proxy
            proxy.shutdown()


@pytest.fixture(scope="module")
def browser():
    """It resolves no name: the public one leads to the proxy, and all others fail."""
    rules = [f"--host-resolver-rules=MAP {NAME} 127.0.0.1, MAP * ~NOTFOUND", "--no-proxy-server"]
    path = program("chromium", "chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=[*OFFLINE, *rules])


@pytest.mark.parametrize(("strips", "rewrites_host"), [(True, True), (True, False), (False, True), (False, False)])
def test_both_pages_work_through_the_proxy(browser, proxy, strips, rewrites_host):
    proxy.strips, proxy.rewrites_host, public = strips, rewrites_host, proxy.origin + PREFIX
    with browser.new_context(ignore_https_errors=True) as context:
        context.add_cookies([{"name": "login", "value": "ann", "url": proxy.origin, "sameSite": "Lax"}])
        page, faults = context.new_page(), []
        page.on("pageerror", lambda error: faults.append(error))
        page.on("response", lambda reply: reply.status < 400 or faults.append(reply.url))
        page.goto(f"{public}{'/' * rewrites_host}#query=Loft")
        expect(page.get_by_role("main")).to_contain_text("Loft in the old mill")
        page.get_by_role("navigation").get_by_role("link", name="Playground").click()
        page.click("#to-lesson")
        expect(page.frame_locator("iframe").locator("#step-title")).to_have_text("The axioms")
        assert page.url.startswith(f"{public}/playground#")
        page.goto(f"{public}/playground/#text=Emu+SubClassOf+Bird")
        expect(page.locator("#hierarchy")).to_contain_text("Emu")
        assert faults == []


def test_only_the_public_address_is_accepted_besides_the_own(proxy):
    public, own, body = urlsplit(proxy.origin).netloc, proxy.target, {"query": "Loft"}

    def status(host, origin, **headers):
        return send(proxy.inner, f"{PREFIX}/api/relax", body, Host=host, Origin=origin, **headers)[0]

    assert [status(host, proxy.origin) for host in (public, public.upper(), NAME, own)] == [200] * 4
    assert status(own, proxy.inner) == 200
    for host in (f"{NAME}:1", f"other.{public}", f"{NAME}.other.test", "other.test"):
        assert status(host, proxy.origin, X_Forwarded_Host=public) == 403
    for origin in (f"http://{public}", f"https://{NAME}", f"https://other.{public}", "null"):
        assert (status(public, origin), status(own, origin)) == (403, 403)
    assert status(public, proxy.inner) == 403


@pytest.mark.parametrize(
    ("given", "read"),
    [
        ("HTTPS://Hub.Test:443", "https://hub.test/"),
        (" http://bücher.test:81/a b/é// ", "http://xn--bcher-kva.test:81/a%20b/%C3%A9/"),
        ('https://[0::1]:8443/"><b>', "https://[::1]:8443/%22%3E%3Cb%3E/"),
    ],
)
def test_an_address_is_read_as_a_browser_does(given, read):
    assert str(PublicAddress.read(given)) == read


@pytest.mark.parametrize("prefix", ["/api", "/page", "/p", "/a/b", ""])
def test_a_prefix_may_look_like_an_own_path(prefix):
    public = PublicAddress.read(f"https://{NAME}{prefix}")
    for path in ("/", "/playground", "/api/playground/proof", "/page/playground/main.js"):
        assert public.own_path(path) == public.own_path(prefix + path) == path


@pytest.mark.parametrize(
    ("address", "cause"),
    [
        *((each, "must start with https://") for each in ("", "hub.test/ann", "/user/ann", "ftp://hub.test")),
        *((f"https://{each}", "no valid host") for each in ("", "hub.test:x", "hub.test:0", "[::1", "a b", "*.test")),
        *((f"https://{each}", "cannot have a login") for each in ("ann:x@hub.test", "hub.test/?a=1", "hub.test/#a")),
        *((f"https://hub.test{each}", "in its path") for each in ("//other.test", "/a/../b")),
    ],
)
def test_a_bad_address_gets_one_message(cli, address, cause):
    outcome = cli("serve", "--port", 0, "--public-url", address)
    assert outcome.status == 2 and cause in outcome.err and outcome.err.count("error") == 1
