"""Reading the HTML pages that oddcut writes."""

import subprocess
from html.parser import HTMLParser

HOSTILE = "</title><script>document.title='hit'</script>"


class Page(HTMLParser):
    def __init__(self, source):
        super().__init__()
        self.source, self.tags, self.text = source, [], ""
        self.feed(source)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.text += data + "|"

    def count(self, kind):
        return sum(attributes.get("class") == kind for _, attributes in self.tags)


def in_browser(path):
    offline = "--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"
    flags = "--headless", "--no-sandbox", "--disable-gpu", f"--user-data-dir={path.parent / 'own'}"
    command = ["chromium", *flags, *offline, "--dump-dom", path.as_uri()]
    return Page(subprocess.run(command, capture_output=True, text=True, timeout=120).stdout)
