"""The files of workbooks. The library would make room for every cell that one claims, so they are measured first."""
