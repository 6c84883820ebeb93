#!/usr/bin/python3
"""Pillow as a peer, and the checks that two outputs agree."""

import json
import re
import subprocess
import sys
from multiprocessing import Pool
from pathlib import Path

from PIL import Image


def run(*command):
    return subprocess.run([str(word) for word in command], check=True, capture_output=True)


def brightened(picture, levels):
    return picture.point([min(max(v + levels, 0), 255) for v in range(256)] * len(picture.getbands()))


def brighten_one(source, target):
    brightened(Image.open(source), 40).save(target, quality=90, subsampling="4:2:0")


def brighten(folder, out):
    Path(out).mkdir()
    with Pool(2) as pool:
        pool.starmap(brighten_one, [(path, Path(out, path.name)) for path in Path(folder).iterdir()], chunksize=1)


def pixels(path):
    import numpy as np  # not at the top, where Pillow's timed run would pay for it

    return np.asarray(Image.open(path).convert("RGB"), np.float32)


def psnr(a, b):
    import numpy as np

    return 10 * np.log10(255**2 / max(1e-9, np.mean((a - b) ** 2)))


def same_pixels(ours, peer):
    assert (pixels(ours) == pixels(peer)).all(), "the pixels differ"


def near_pixels(ours, peer):
    pairs = [(path, Path(peer, path.name)) for path in Path(ours).iterdir()] if Path(ours).is_dir() else [(ours, peer)]
    assert pairs, "there is no output"
    for a, b in pairs:
        quality = psnr(pixels(a), pixels(b))
        assert quality > 35, f"{a} is only {quality:.1f} dB from {b}"


def lanczos_psnr(ours, source):
    import numpy as np

    want = Image.open(source).convert("RGB").resize(Image.open(ours).size, Image.LANCZOS)
    return psnr(pixels(ours), np.asarray(want, np.float32))


def near_lanczos(ours, source):
    assert (quality := lanczos_psnr(ours, source)) >= 40, f"it is only {quality:.1f} dB from Pillow's"


def lcms_error(ours, source):
    """The mean distance, in levels, from the picture as lcms converts it."""
    from io import BytesIO

    from PIL import ImageCms

    picture = Image.open(source)
    want = ImageCms.profileToProfile(picture, BytesIO(picture.info["icc_profile"]), ImageCms.createProfile("sRGB"), outputMode="RGB")
    return abs(pixels(ours) - want).mean()


def near_lcms(ours, source):
    assert (error := lcms_error(ours, source)) <= 1, f"it is {error:.2f} levels from lcms"


def same_sound(ours, peer, steps, percent="100"):
    """So many per cent of the samples are within so many 16-bit steps."""
    import numpy as np

    a, b = (np.frombuffer(run("sox", "-D", path, "-t", "s32", "-").stdout, np.int32) for path in (ours, peer))
    assert len(a) == len(b), f"{len(a)} samples against {len(b)}"
    apart = np.abs(a.astype(np.int64) - b) / 65536
    assert np.mean(apart <= float(steps)) * 100 >= float(percent), f"they are up to {apart.max()} steps apart"


def mp3_samples(path):
    import numpy as np

    return np.frombuffer(run("mpg123", "-q", "-e", "f32", "-s", path).stdout, np.float32).astype(float)


def whole_steps(ours, peer):
    """Both are one MP3's samples times a gain, and the gains are at most one step of 1.5 dB apart."""
    a, b = mp3_samples(ours), mp3_samples(peer)
    errors = [abs(a - b * 2 ** (steps / 4)).max() for steps in (-1, 0, 1)]
    assert min(errors) < 1e-5, f"they are up to {min(errors)} apart"


def near_sound(ours, peer):
    """Two encodings of one sound are as long, and differ by 20 dB less than it."""
    a, b = mp3_samples(ours), mp3_samples(peer)
    assert len(a) == len(b), f"{len(a)} samples against {len(b)}"
    assert ((a - b) ** 2).sum() < (b**2).sum() / 100


def same_loudness(path):
    ours = json.loads(run("sataudio", "info", "--json", path).stdout)
    said = run("ffmpeg", "-nostdin", "-i", path, "-af", "ebur128=peak=true", "-f", "null", "-").stderr.decode()
    for key, label in ("lufs", "I:"), ("true_peak_db", "Peak:"):
        theirs = float(re.findall(label + r"\s+(-?[\d.]+)", said)[-1])
        assert abs(ours[key] - theirs) <= 0.1, f"{key} is {ours[key]}, and ffmpeg's {theirs}"


if __name__ == "__main__":
    globals()[sys.argv[1].replace("-", "_")](*sys.argv[2:])
