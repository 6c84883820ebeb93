#!/usr/bin/python3
"""Pillow as a peer, and the checks that two outputs agree."""

import json
import re
import subprocess
import sys
from multiprocessing import Pool
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont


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


def drawn(root, backgrounds):
    """A page of text, and a desktop with an editor on it."""
    lines = "\n".join(path.read_text() for path in sorted(Path(root, "numeric").glob("*.go"))).expandtabs(4).splitlines()
    page, desktop = Image.new("RGB", (2480, 3508), "white"), Image.open(Path(backgrounds, "nature/Storm.jpg")).resize((1920, 1080))
    ImageDraw.Draw(page).multiline_text((150, 150), "\n".join(lines[200:280]), "black", ImageFont.truetype("DejaVuSerif.ttf", 36))
    pen, font = ImageDraw.Draw(desktop), ImageFont.truetype("DejaVuSansMono.ttf", 15)
    pen.rounded_rectangle((60, 40, 1860, 1040), 10, "#1e2229", "#555")
    pen.rectangle((61, 80, 380, 1030), "#2a2f38")
    for i, line in enumerate(lines[300:350]):
        pen.text((400, 84 + 19 * i), line, "#7a9a6a" if "//" in line else "#d8dee9", font)
        pen.text((80, 84 + 19 * i), lines[500 + i].strip()[:30], "#9ab", font)
    return {"a page of text": page, "a screenshot": desktop, "a chart": Image.open(Path(root, "samples/demo/gain.png"))}


def png_ratio(picture):
    picture.info.clear()
    picture.save("out/peer.png")
    run("satimg", "convert", "out/peer.png", "-o", "out/ours.png", "--force")
    same_pixels("out/ours.png", "out/peer.png")
    return Path("out/ours.png").stat().st_size / Path("out/peer.png").stat().st_size


def ten_saves(path):
    """The PSNR against the same steps without saving, and the size: ours less or over Pillow's."""
    ideal, ours, peer = Image.open(path), Path("out/ours.jpg"), Path("out/peer.jpg")
    ours.write_bytes(path.read_bytes())
    peer.write_bytes(path.read_bytes())
    for levels in [20, -20] * 5:
        ideal = brightened(ideal, levels)
        run("satimg", "brighten", levels, ours, "--in-place", "--strip")
        picture = Image.open(peer)
        picture.paste(brightened(picture, levels))
        picture.save(peer, quality="keep", subsampling="keep")
    ideal.save("out/ideal.ppm")
    want = pixels("out/ideal.ppm")
    return psnr(pixels(ours), want) - psnr(pixels(peer), want), ours.stat().st_size / peer.stat().st_size


def sizes(backgrounds, root):
    photos = sorted(Path(backgrounds, "nature").glob("*.jpg"))
    ratios = [png_ratio(Image.open(path)) for path in [*photos, "big.ppm"]]
    print(f"| PNG of {len(ratios)} photos, against Pillow | {min(ratios):.2f} to {max(ratios):.2f} of the size | 1.10 |")
    for name, picture in drawn(root, backgrounds).items():
        print(f"| PNG of {name} | {png_ratio(picture):.2f} of the size | 1.15 |")
    gains, ratios = zip(*map(ten_saves, photos))
    print(f"| Ten JPEG saves of {len(photos)} photos, against Pillow | PSNR {min(gains):+.2f} to {max(gains):+.2f} dB | 0 dB |")
    print(f"| The same | {min(ratios):.2f} to {max(ratios):.2f} of the size | 1.05 |")
    for name in "a.wav", "deep.wav":
        run("sataudio", "convert", name, "-o", "out/ours.flac", "--force")
        run("flac", "-5", "-f", name, "-o", "out/peer.flac")
        run("flac", "-t", "out/ours.flac")
        ratio = Path("out/ours.flac").stat().st_size / Path("out/peer.flac").stat().st_size
        print(f"| FLAC at {16 if name == 'a.wav' else 24} bits, against `flac -5` | {ratio:.3f} of the size | 1.03 |")


if __name__ == "__main__":
    globals()[sys.argv[1].replace("-", "_")](*sys.argv[2:])
