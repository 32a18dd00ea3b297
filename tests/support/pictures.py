"""Pictures of the kinds that are pasted into reports."""

import random

from PIL import Image, ImageDraw, ImageFilter

from tests.support.reports import HEADER


def table_picture(rows):
    picture = Image.new("L", (1400, 20 + 50 * (len(rows) + 1)), 255)
    pen = ImageDraw.Draw(picture)
    for down, row in enumerate([HEADER, *rows]):
        for across, cell in enumerate(row):
            pen.rectangle((5 + 198 * across, 10 + 50 * down, 203 + 198 * across, 60 + 50 * down), outline=0)
            pen.text((12 + 198 * across, 24 + 50 * down), cell[:16], 0, font_size=21)
    return picture


def text_picture(lines, size=None):
    picture = Image.new("L", size or (1000, 10 + 50 * len(lines)), 255)
    for number, line in enumerate(lines):
        ImageDraw.Draw(picture).text((20, 10 + 50 * number), line, 0, font_size=30)
    return picture


def photograph():
    noise = Image.frombytes("L", (60, 40), random.Random(1).randbytes(2400))
    return noise.resize((1200, 800), Image.Resampling.BICUBIC).filter(ImageFilter.GaussianBlur(6))


def plot():
    picture, chance = Image.new("L", (1200, 700), 255), random.Random(2)
    pen = ImageDraw.Draw(picture)
    for step in range(11):
        pen.line([(100 + 100 * step, 50), (100 + 100 * step, 650)], 0)
        pen.line([(100, 50 + 60 * step), (1100, 50 + 60 * step)], 0)
        pen.text((50, 42 + 60 * step), f"{-10 * step}", 0, font_size=18)
    pen.line([(x, 520 + chance.gauss(0, 15) - 380 * (500 < x < 700)) for x in range(100, 1100, 2)], 0, 2)
    return picture


def logo():
    picture = Image.new("L", (900, 200), 255)
    ImageDraw.Draw(picture).ellipse((20, 20, 180, 180), 40)
    ImageDraw.Draw(picture).text((220, 40), "Sample Labs", 0, font_size=110)
    return picture
