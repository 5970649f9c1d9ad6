"""The progress bar of one run, on standard error."""


class ProgressBar:
    """Shows the share of the budget that is spent, and the best value so far."""

    def __init__(self) -> None:
        from tqdm import tqdm

        layout = "{percentage:3.0f}%|{bar}| {elapsed}<{remaining}{postfix}"
        self._bar = tqdm(total=1.0, bar_format=layout, miniters=0)

    def show(self, spent: float, best: float | None) -> None:
        if best is not None:
            self._bar.set_postfix_str(f"best {best:,.12g}", refresh=False)
        self._bar.update(min(spent, 1.0) - self._bar.n)

    def close(self) -> None:
        self._bar.close()
