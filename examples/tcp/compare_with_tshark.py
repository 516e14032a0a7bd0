#!/usr/bin/env python3
"""Captures its own loopback traffic, and compares the `tcp` example's fields with tshark's.

Usage: compare_with_tshark.py EXAMPLE_BINARY OUTPUT_FOLDER

It needs Linux, tshark, and the right to capture. README.md describes the method.
"""

import collections
import contextlib
import re
import socket
import struct
import subprocess
import sys
import threading
import time
from pathlib import Path

LINKS = {"ethernet": ("lo", "EN10MB"), "cooked1": ("any", "LINUX_SLL"), "cooked2": ("any", "LINUX_SLL2")}
SNAP_LENGTHS = [262144, 96, 60, 40]
DNS_PORT = 5355
HOSTS = [(socket.AF_INET, "127.0.0.1"), (socket.AF_INET6, "::1")]
TCP_FLAGS = "FIN SYN RST PSH ACK URG ECE CWR AE R9 R10 R11".split()
OPTION_KINDS = {"EndOfOptions": 0, "NoOperation": 1, "MaximumSegmentSize": 2, "WindowScale": 3,
                "SackPermitted": 4, "Sack": 5, "Timestamps": 8}

# For each kind of node: our field, and tshark's name for it. "" is a field without a name.
FIELDS = {
    "Packet": {"time": "frame.time_epoch", "captured_length": "frame.cap_len", "original_length": "frame.len"},
    "Ethernet": {"destination": "eth.dst", "source": "eth.src", "ether_type": "eth.type"},
    "LinuxCooked": {"interface": "sll.ifindex", "packet_type": "sll.pkttype", "hardware_type": "sll.hatype",
                    "address": "sll.src.eth", "ether_type": "sll.etype"},
    "Ipv4": {"source": "ip.src", "destination": "ip.dst", "service": "ip.dsfield", "total_length": "ip.len",
             "identification": "ip.id", "flags": "ip.flags", "fragment_offset": "ip.frag_offset",
             "time_to_live": "ip.ttl", "protocol": "ip.proto", "checksum": "ip.checksum"},
    "Ipv6": {"source": "ipv6.src", "destination": "ipv6.dst", "traffic_class": "ipv6.tclass",
             "flow_label": "ipv6.flow", "payload_length": "ipv6.plen", "next_header": "ipv6.nxt",
             "hop_limit": "ipv6.hlim"},
    "Tcp": {"source_port": "tcp.srcport", "destination_port": "tcp.dstport", "sequence": "tcp.seq_raw",
            "acknowledgment": "tcp.ack_raw", "flags": "tcp.flags", "window": "tcp.window_size_value",
            "checksum": "tcp.checksum", "urgent_pointer": "tcp.urgent_pointer", "data_length": "tcp.len"},
    "Udp": {"source_port": "udp.srcport", "destination_port": "udp.dstport", "length": "udp.length",
            "checksum": "udp.checksum"},
    "Loopback": {"family": "null.family"},
    "Dns": {"id": "dns.id", "opcode": "dns.flags.opcode"},
    "Question": {"name": "dns.qry.name", "kind": "dns.qry.type"},
    "Resource": {"kind": "dns.resp.type", "time_to_live": "dns.resp.ttl"},
    "Target": {"": "dns.cname"},
    "Address": {"": "dns.a"},
    "Mail": {"preference": "dns.mx.preference", "exchange": "dns.mx.mail_exchange"},
    "Service": {"port": "dns.srv.port", "target": "dns.srv.target"},
    "Authority": {"server": "dns.soa.mname", "mailbox": "dns.soa.rname", "minimum": "dns.soa.minimum_ttl"},
    "Option": {"kind": "tcp.option_kind"},
    "MaximumSegmentSize": {"": "tcp.options.mss_val"},
    "WindowScale": {"": "tcp.options.wscale.shift"},
    "SackBlock": {"left": "tcp.options.sack_le", "right": "tcp.options.sack_re"},
    "Timestamps": {"value": "tcp.options.timestamp.tsval", "echo": "tcp.options.timestamp.tsecr"},
}
NAMES = [name for fields in FIELDS.values() for name in fields.values()]
# The last field of each header. If tshark has it, so must the example.
LAST_FIELDS = {"ipv6.dst", "tcp.urgent_pointer", "udp.checksum"}


def run(*command):
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def converse(listener, family, address, size):
    """Sends `size` bytes, with urgent data and IP options if they are many, and gets an answer."""
    with socket.socket(family) as client:
        client.settimeout(20)
        if size > 100 and family == socket.AF_INET:
            client.setsockopt(socket.IPPROTO_IP, socket.IP_OPTIONS, b"\x01" * 4)
            client.setsockopt(socket.IPPROTO_IP, socket.IP_TOS, 0x28)
        client.connect(address)
        with listener.accept()[0] as server:
            # Shrinking the buffer under an open window loses segments, which brings SACK options.
            server.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 16384)
            server.settimeout(20)
            sender = threading.Thread(target=client.sendall, args=(b"a" * size,))
            sender.start()
            time.sleep(0.05)
            received = 0
            while received < size:
                received += len(server.recv(65536))
            sender.join()
            server.sendall(b"thanks\n")
            client.recv(100)
            if size > 100:
                client.send(b"!", socket.MSG_OOB)


def dns_answer():
    """A message with each kind of record that is compared, whose names end in pointers."""
    def record(name, kind, data):
        return name + struct.pack(">HHIH", kind, 1, 60 + kind, len(data)) + data

    asked, domain = b"\xc0\x0c", b"\xc0\x10"
    records = [record(asked, 5, b"\x04leaf" + domain), record(b"\xc0\x2e", 1, bytes([127, 0, 0, 9])),
               record(domain, 15, b"\0\x0a\x04mail\xc0\x2e"),
               record(b"\x02_x\x04_tcp" + domain, 33, struct.pack(">HHH", 1, 2, 3) + asked),
               record(domain, 6, b"\x02ns" + domain + b"\x04root" + domain + struct.pack(">5I", 1, 2, 3, 4, 5))]
    question = b"\x03www\x07orchard\x04test\0" + struct.pack(">HH", 255, 1)
    return struct.pack(">6H", 7, 0x8000, 1, 4, 1, 0) + question + b"".join(records)


def capture(path, interface, link, snap_length, sizes=(6, 60_000)):
    """Writes a pcapng file of traffic between sockets of this process, and nothing else."""
    with contextlib.ExitStack() as stack:
        ends, filters = [], []
        for family, host in HOSTS:
            listener = stack.enter_context(socket.create_server((host, 0), family=family))
            listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_MAXSEG, 1000)
            datagrams = stack.enter_context(socket.socket(family, socket.SOCK_DGRAM))
            datagrams.bind((host, 0))
            names = stack.enter_context(socket.socket(family, socket.SOCK_DGRAM))
            names.bind((host, DNS_PORT))
            ends.append((family, listener, datagrams, names))
            ports = f"tcp port {listener.getsockname()[1]} or udp port {datagrams.getsockname()[1]}"
            filters.append(f"(src host {host} and dst host {host} and ({ports}))")
        command = ["dumpcap", "-q", "-p", "-i", interface, "-y", link, "-s", str(snap_length),
                   "-f", " or ".join(filters), "-a", "duration:60", "-w", path]
        dumpcap = stack.enter_context(subprocess.Popen(command, stderr=subprocess.PIPE, text=True))
        stack.callback(dumpcap.terminate)
        said = ""
        while "File:" not in said:
            said += dumpcap.stderr.readline() or sys.exit(f"dumpcap failed:\n{said}")
        for family, listener, datagrams, names in ends:
            for size in sizes:
                converse(listener, family, listener.getsockname(), size)
            datagrams.sendto(b"not TCP", datagrams.getsockname())
            names.sendto(dns_answer(), datagrams.getsockname())
        time.sleep(1)
        dumpcap.terminate()
        dumpcap.wait()


def in_order(data, order):
    """A pcap file with its own headers rewritten in the byte order `<` or `>`."""
    old = ">" if data[0] == 0xA1 else "<"
    parts, at = [struct.pack(order + "IHHIIII", *struct.unpack_from(old + "IHHIIII", data))], 24
    while at < len(data):
        header = struct.unpack_from(old + "IIII", data, at)
        parts += [struct.pack(order + "IIII", *header), data[at + 16:at + 16 + header[2]]]
        at += 16 + header[2]
    return b"".join(parts)


def relinked(data, link_type):
    """A little-endian pcap file of Ethernet frames, as one of BSD loopback (0) or of raw IP (101)."""
    parts, at = [data[:20], struct.pack("<I", link_type)], 24
    while at < len(data):
        seconds, fraction, captured, original = struct.unpack_from("<IIII", data, at)
        packet = data[at + 30:at + 16 + captured]
        family = struct.pack("<I", 2 if packet[0] >> 4 == 4 else 30) if link_type == 0 else b""
        change = len(family) - 14
        parts += [struct.pack("<IIII", seconds, fraction, captured + change, original + change), family, packet]
        at += 16 + captured
    return b"".join(parts)


def byte_count(shown):
    long = re.search(r"…(\d+)B", shown)
    return int(long[1]) if long else len(shown.strip("<>")) // 2


def normal(value):
    if value.startswith("<") or re.fullmatch(r"(\w\w:){5}\w\w", value):
        return re.sub("[<>:]", "", value)
    return int(value, 0) if re.fullmatch(r"0x\w+|\d+", value) else value


def our_packets(binary, path):
    """For each packet, the kinds of its nodes and its values under tshark's names."""
    packets = []
    for line in run(binary, path).splitlines()[1:]:
        _, kind, *words = line.split()
        own = dict(word.rpartition("=")[::2] for word in words)
        if kind == "Packet":
            packets.append(([], collections.defaultdict(list)))
            own["time"] = f"{own['seconds']}.{int(own['nanoseconds']):09}"
        elif line.startswith(("  interfaces", "  blocks")):
            continue
        kinds, values = packets[-1]
        kinds.append(kind)
        if kind == "Tcp":
            own["flags"] = str(sum(1 << TCP_FLAGS.index(flag) for flag in own["flags"].split("|")))
            own["data_length"] = str(byte_count(own.get("data", "")))
        if kind in OPTION_KINDS or kind == "UnknownOption":
            values["tcp.option_kind"].append(int(own.get("kind") or OPTION_KINDS[kind]))
        for field, name in FIELDS.get(kind, {}).items():
            if field in own:
                values[name].append(normal(own[field]))
    return packets


def their_packets(path):
    fields = [word for name in NAMES for word in ("-e", name)]
    table = run("tshark", "-n", "-r", path, "-o", "tcp.relative_sequence_numbers:FALSE", "-T", "fields", *fields)
    rows = (zip(NAMES, line.split("\t")) for line in table.splitlines())
    return [{name: [normal(it) for it in cell.split(",")] for name, cell in row if cell} for row in rows]


def compare(binary, path, totals):
    ours, theirs = our_packets(binary, path), their_packets(path)
    if not ours or len(ours) != len(theirs):
        sys.exit(f"{path}: {len(ours)} packets, but tshark has {len(theirs)}")
    for number, ((kinds, values), expected) in enumerate(zip(ours, theirs), 1):
        [captured], [original] = expected["frame.cap_len"], expected["frame.len"]
        if captured < original:
            # tshark also shows the start of a header that is cut, and the length that the data had.
            values.pop("tcp.len", None)
            if "ip.dst" not in expected:
                # It holds that back until it has seen that the options have no source route.
                values.pop("ip.dst", None)
            expected = {name: it[:len(values.get(name, it))] for name, it in expected.items()
                        if values.get(name) or name in LAST_FIELDS}
            totals["cut short"] += 1
        totals.update(kinds)
        for name in expected.keys() | values.keys():
            totals["values"] += len(expected.get(name, []))
            if values.get(name) != expected.get(name):
                totals["differences"] += 1
                print(f"{path} #{number} {name}: {values.get(name)}, but tshark has {expected.get(name)}")


def main(binary, folder):
    folder.mkdir(parents=True, exist_ok=True)
    totals = collections.Counter(differences=0)
    for link, (interface, link_type) in LINKS.items():
        for snap_length in SNAP_LENGTHS:
            original = folder / f"{link}-{snap_length}.pcapng"
            capture(original, interface, link_type, snap_length)
            paths = [original]
            for unit in ["pcap", "nsecpcap"]:
                converted = original.with_suffix(f".{unit}")
                run("editcap", "-F", unit, original, converted)
                for name, order in [("le", "<"), ("be", ">")]:
                    path = original.with_suffix(f".{name}.{unit}")
                    path.write_bytes(in_order(converted.read_bytes(), order))
                    paths.append(path)
            for other in [0, 101] if link == "ethernet" else []:
                paths.append(original.with_suffix(f".link{other}.pcap"))
                paths[-1].write_bytes(relinked(original.with_suffix(".le.pcap").read_bytes(), other))
            for path in paths:
                compare(binary, path, totals)
                totals["files"] += 1
    for what, count in sorted(totals.items()):
        print(f"{what}\t{count}")
    return totals["differences"] > 0


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    sys.exit(main(sys.argv[1], Path(sys.argv[2])))
