"""Reports: `notebook` gathers what a run shows, and `page` lays it out. See docs/report.md."""
