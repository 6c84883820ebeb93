"""The rows of the table of sizes and quality."""

import sys
from pathlib import Path
from statistics import median

from PIL import Image, ImageDraw, ImageFont

from peers import brightened, lanczos_psnr, lcms_error, pixels, psnr, run, same_pixels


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


def ratio(ours, peer):
    return Path(ours).stat().st_size / Path(peer).stat().st_size


def png_ratio(picture):
    picture.info.clear()
    picture.save("out/peer.png")
    run("satimg", "convert", "out/peer.png", "-o", "out/ours.png", "--force")
    same_pixels("out/ours.png", "out/peer.png")
    return ratio("out/ours.png", "out/peer.png")


def ten_saves(path):
    """The PSNR against the same steps without saving, ours and Pillow's, and our size over Pillow's."""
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
    return psnr(pixels(ours), want), psnr(pixels(peer), want), ratio(ours, peer)


def jpeg_ratio(path, ours, peer):
    run("satimg", "convert", path, "--strip", "--quality", 90, *ours, "-o", "out/ours.jpg", "--force")
    run("jpegtran", peer, "-copy", "all", "-outfile", "out/peer.jpg", "out/ours.jpg")
    return ratio("out/ours.jpg", "out/peer.jpg")


def resized_psnr(path, size):
    run("satimg", "resize", size, path, "-o", "out/ours.png", "--force")
    return lanczos_psnr("out/ours.png", path)


def srgb_error(path):
    run("satimg", "convert", "--srgb", path, "-o", "out/ours.png", "--force")
    return lcms_error("out/ours.png", path)


def animations(desktop, photo):
    """GIFs of whole frames: a pointer on a desktop, a ball on a photo, and a pan."""
    desktop, photo = desktop.resize((960, 540)).quantize(200), photo.resize((640, 400)).quantize(200)

    def marked(picture, box):
        picture = picture.copy()
        ImageDraw.Draw(picture).ellipse(box, 0)
        return picture

    for name, frame in {
        "pointer": lambda i: marked(desktop, (40 * i, 20 * i, 40 * i + 12, 20 * i + 12)),
        "ball": lambda i: marked(photo, (25 * i, 150, 25 * i + 90, 240)),
        "pan": lambda i: photo.crop((6 * i, 50, 6 * i + 480, 320)),
    }.items():
        frame(0).save("out/drawn.gif", save_all=True, append_images=map(frame, range(1, 20)), duration=50, loop=0)
        run("gifsicle", "--unoptimize", "out/drawn.gif", "-o", f"out/{name}.gif")
        yield f"out/{name}.gif"


def animation_ratio(path, ours, flags, *peer):
    run("satimg", "convert", path, "-o", ours, "--force", *flags)
    run(*peer, "out/peer")
    return ratio(ours, "out/peer")


def row(name, figures, unit, target, places=2):
    ends = dict.fromkeys(f"{end(figures):.{places}f}" for end in (min, max))
    print(f"| {name} | {' to '.join(ends)} {unit} | {target} |")


def sizes(backgrounds, root):
    photos, size = sorted(Path(backgrounds, "nature").glob("*.jpg")), "of the size"
    drawings = drawn(root, backgrounds)
    row(f"PNG of {len(photos) + 1} photos, against Pillow", [png_ratio(Image.open(path)) for path in [*photos, "big.ppm"]], size, "1.10")
    for name, picture in drawings.items():
        row(f"PNG of {name}", [png_ratio(picture)], size, "1.15")
    for ours, peer in ([], "-optimize"), (["--progressive"], "-progressive"):
        row(f"JPEG of those photos, against `jpegtran {peer}`", [jpeg_ratio(path, ours, peer) for path in [*photos, "big.ppm"]], size, "1.03")
    ours, peer, ratios = zip(*map(ten_saves, photos))
    row(f"Ten JPEG saves of {len(photos)} photos, against Pillow", ratios, size, "1.00")
    print(f"| Their PSNR, least and median | {min(ours):.1f} and {median(ours):.1f} dB; Pillow's {min(peer):.1f} and {median(peer):.1f} | |")
    qualities = [resized_psnr(path, size) for path in [*photos, "big.jpg"] for size in ("90%", "1000", "256", "31")]
    row("JPEGs resized to four sizes, against Pillow's `LANCZOS`", qualities, "dB", "40 dB", 1)
    row("Adobe RGB and CMYK to sRGB, against lcms", [srgb_error("wide.tif"), srgb_error("inks.tif")], "levels on average", "1")
    gifs = list(animations(drawings["a screenshot"], Image.open(photos[0])))
    for name, ours, flags, peer in [
        ("GIF of three animations, against `gifsicle -O3`", "out/ours.gif", [], lambda gif: ["gifsicle", "-O3", gif, "-o"]),
        ("Their WebP, against gif2webp", "out/ours.webp", ["--lossless"], lambda gif: ["gif2webp", gif, "-o"]),
        ("Their APNG, against ffmpeg", "out/ours.png", [], lambda gif: ["ffmpeg", "-y", "-nostdin", "-i", gif, "-f", "apng"]),
    ]:
        row(name, [animation_ratio(gif, ours, flags, *peer(gif)) for gif in gifs], size, "1.3")
    for bits, name in (16, "a.wav"), (24, "deep.wav"):
        run("sataudio", "convert", name, "-o", "out/ours.flac", "--force")
        run("flac", "-5", "-f", name, "-o", "out/peer.flac")
        run("flac", "-t", "out/ours.flac")
        row(f"FLAC at {bits} bits, against `flac -5`", [ratio("out/ours.flac", "out/peer.flac")], size, "1.03", 3)


if __name__ == "__main__":
    sizes(*sys.argv[1:])
