"""Made-up records written in each format, and zips of them."""

import io
import zipfile

from tests.motions.made_up import burst

DT = 0.01
SIGNAL = burst()
G = 9.81


def block(values, width, form):
    return "".join("".join(form % v for v in values[i : i + width]) + "\n" for i in range(0, len(values), width))


def esm(values=SIGNAL, dt=DT, **changes):
    header = {
        "EVENT_NAME": "PROVA",
        "EVENT_ID": "XX-2001-0001",
        "EVENT_DATE_YYYYMMDD": "20010203",
        "EVENT_TIME_HHMMSS": "040506",
        "MAGNITUDE_W": "5.9",
        "FOCAL_MECHANISM": "Normal faulting",
        "NETWORK": "XX",
        "STATION_CODE": "STA",
        "SENSOR_DEPTH_M": "0.0",
        "VS30_M/S": "None",
        "SITE_CLASSIFICATION_EC8": "A (inferred from geology)",
        "EPICENTRAL_DISTANCE_KM": "12.5",
        "SAMPLING_INTERVAL_S": dt,
        "NDATA": len(values),
        "STREAM": "HNE",
        "UNITS": "cm/s^2",
        "BASELINE_CORRECTION": "BASELINE REMOVED",
        "DATA_TYPE": "ACCELERATION",
        "DATA_LICENSE": "CC-BY4_0",
        "DATA_CITATION": "Citazione di prova",
    }
    return "".join(f"{key}: {value}\n" for key, value in (header | changes).items()) + block(values * 100 * G, 1, "%f")


def peer(sizes="NPTS=    400, DT=   .0100 SEC,", quantity="ACCELERATION TIME SERIES IN UNITS OF G", values=SIGNAL):
    title = "PEER NGA STRONG MOTION DATABASE RECORD\nProva-01, 2/3/2001, Stazione, Nord, 270"
    return f"{title}\n{quantity}\n{sizes}\n" + block(values, 5, "%15.7E")


def esd():
    return (
        "earthquake code: 1\nstation code: 2\nwaveform code: 3\norientation of transducer: NS\n"
        "sampling period: 0.010000s\nnumber of samples: 400\nunits: m/s*s, m/s, m & s\n"
        f"-> corrected acceleration time histories\n{block(SIGNAL * G, 6, '%13.5E')}"
        f"-> corrected velocity time histories\n{block(SIGNAL, 6, '%13.5E')}STOP\n"
    )


def resorce():
    return (
        "Event Date & Time : 2001-02-03 04:05:06\nStation Code / Name : 1 / Prova\nOrientation : NS\n"
        "Time Increment (s) : 0.01\nNumber of Data : 400\nAccelaration time series in m/s/s\n"
    ) + block(SIGNAL * G, 5, "%14.7E")


def knet(direction="E-W"):
    return (
        "Origin Time       2001/02/03 04:05:00\nLat.              40.0\nLong.             140.0\n"
        "Mag.              6.0\nStation Code      XYZ001\nStation Lat.      41.0\nStation Long.     140.0\n"
        f"Sampling Freq(Hz) 100Hz\nDuration Time(s)  4\nDir.              {direction}\n"
        "Scale Factor      2000(gal)/8000000\nMemo.\n"
    ) + block((SIGNAL * 100 * G * 4000 + 5000).round(), 8, "%8d ")


def smc():
    integers, reals = [-32768] * 48, [1.7e38] * 50
    integers[12], integers[16], reals[1] = 90, 400, 100
    text = "2 CORRECTED ACCELEROGRAM\n" + "*\n" * 10 + block(integers, 8, "%10d") + block(reals, 5, "%15.7E")
    return text + "|una nota\n" + block(SIGNAL * 100 * G, 8, "%010.5f")


def columns(heading="time_s,accel_g", form="{:.2f},{:.7e}", factor=1.0):
    return "".join(
        [heading + "\n" * bool(heading), *(form.format(i * DT, v * factor) + "\n" for i, v in enumerate(SIGNAL))]
    )


FORMATS = {
    "esm": esm(),
    "peer": peer(),
    "old peer": peer("400    0.0100    NPTS, DT"),
    "esd": esd(),
    "resorce": resorce(),
    "knet": knet(),
    "smc": smc(),
    "columns": columns(),
}


def zipped(members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()


def write(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return folder
