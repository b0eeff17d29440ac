from tlcore import log


def test_the_log_keeps_the_newest_entries_within_its_size(data_folder):
    for number in range(200):
        log.record(f"Failure {number}", "x" * 100_000 + " the end \udc80")
    sizes = [path.stat().st_size for path in data_folder.iterdir()]
    assert len(sizes) == 2 and max(sizes) <= log.MOST_BYTES
    newest = log.log_path().read_text("utf-8").split("===")[-1]
    assert "Failure 199" in newest and "the end" in newest
