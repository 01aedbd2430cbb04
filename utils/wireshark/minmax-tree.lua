-- SPDX-License-Identifier: GPL-2.0-only
-- Dissects minmax-tree's frames: wireshark -X lua_script:minmax-tree.lua FILE.pcap

local VERSION_1, VERSION_2 = 0x31, 0x32
local ETHER_TYPE = 0x88B5
local SHORTEST_FRAME = 12

local type_names = {
    [1] = "hello",
    [2] = "link-report",
    [3] = "way-search",
    [4] = "way-found",
    [5] = "way-setup",
    [6] = "way-confirm",
    [7] = "ack",
    [8] = "keep-alive",
    [9] = "roll-call",
    [10] = "data",
    [11] = "repair-request",
    [12] = "repair",
    [13] = "way-landmark",
    [14] = "way-up",
    [15] = "power-report",
    [16] = "prune",
    [17] = "grow-request",
    [18] = "join",
    [19] = "join-heard",
    [20] = "grow-echo",
    [21] = "search-start",
    [22] = "search-report",
    [32] = "probe-join",
    [33] = "probe-survey",
    [34] = "probe-request",
    [35] = "probe-report",
    [36] = "probe-prune",
    [48] = "relax-update",
    [49] = "relax-echo",
    [50] = "relax-poll",
    [51] = "relax-tally",
    [64] = "ghs-connect",
    [65] = "ghs-initiate",
    [66] = "ghs-absorb",
    [67] = "ghs-test",
    [68] = "ghs-accept",
    [69] = "ghs-reject",
    [70] = "ghs-report",
    [71] = "ghs-change-root",
    [72] = "ghs-root",
    [80] = "collect-request",
    [81] = "collect-arcs",
    [82] = "collect-last-arcs",
    [83] = "collect-tree",
    [84] = "graft-request",
    [85] = "graft-offer",
    [86] = "graft",
    [87] = "graft-prune",
    [88] = "graft-refusal",
    [89] = "cut-doubt",
    [90] = "movement",
    [91] = "refresh",
    [92] = "refresh-reply",
    [96] = "data",
    [97] = "smf-hello",
    [104] = "data",
    [105] = "mpl-control",
    [112] = "data",
    [113] = "join-query",
    [114] = "join-reply",
    [115] = "join-ack",
    [116] = "no-next-hop",
}
-- Version 1 had another message under this code.
local NOTICE_CODE, NOTICE_NAME = 9, "notice"

local HAS_SESSION, HAS_RECEIVER, HAS_ROUTE, HAS_SEQUENCE, HAS_ACKS = 0x01, 0x02, 0x04, 0x08, 0x10
local IS_RETRANSMISSION, IS_C1, IS_C2 = 0x20, 0x40, 0x80
local HAS_ROLL_CALL, HAS_ROUND, HAS_PAYLOAD, WANTS_POWER_REPORT = 0x100, 0x200, 0x400, 0x800
local HAS_SLOT = 0x1000

local minmax = Proto("minmax", "Min-max multicast tree")
local fields = {
    version = ProtoField.uint8("minmax.version", "Version", base.HEX),
    code = ProtoField.uint8("minmax.code", "Message", base.DEC),
    type = ProtoField.string("minmax.type", "Counted as"),
    flags = ProtoField.uint16("minmax.flags", "Flags", base.HEX),
    again = ProtoField.bool("minmax.retransmission", "Retransmission", 16, nil, IS_RETRANSMISSION),
    c1 = ProtoField.bool("minmax.c1", "Charged to c1", 16, nil, IS_C1),
    c2 = ProtoField.bool("minmax.c2", "Charged to c2", 16, nil, IS_C2),
    poll = ProtoField.bool("minmax.wants_power_report", "Wants a power report", 16, nil,
                           WANTS_POWER_REPORT),
    sender = ProtoField.uint24("minmax.sender", "Sender"),
    survey = ProtoField.uint24("minmax.survey", "Survey"),
    roll_call = ProtoField.uint24("minmax.roll_call", "Roll call"),
    session = ProtoField.uint16("minmax.session", "Session"),
    construction = ProtoField.uint24("minmax.construction", "Construction"),
    round = ProtoField.uint24("minmax.round", "Round"),
    receiver = ProtoField.uint24("minmax.receiver", "Receiver"),
    origin = ProtoField.uint24("minmax.origin", "Origin"),
    target = ProtoField.uint24("minmax.target", "Target"),
    sequence = ProtoField.uint24("minmax.sequence", "Sequence number"),
    oldest = ProtoField.uint24("minmax.oldest_open", "Oldest open number"),
    audience = ProtoField.uint24("minmax.audience", "Must acknowledge"),
    ack_node = ProtoField.uint24("minmax.ack.node", "Acknowledges node"),
    ack_sequence = ProtoField.uint24("minmax.ack.sequence", "Acknowledges number"),
    slot = ProtoField.uint8("minmax.slot", "Slot number"),
    next_due = ProtoField.uint32("minmax.next_due", "Microseconds until the next slot"),
    length = ProtoField.uint16("minmax.payload_length", "Payload length"),
    body = ProtoField.bytes("minmax.body", "Body"),
    checksum = ProtoField.uint32("minmax.checksum", "CRC-32", base.HEX),
    payload = ProtoField.bytes("minmax.payload", "Payload"),
}
minmax.fields = fields

local function has(flags, flag)
    return flags % (2 * flag) >= flag
end

local function dissect(buffer, info, root)
    local version = buffer:len() >= SHORTEST_FRAME and buffer(0, 1):uint()
    if version ~= VERSION_1 and version ~= VERSION_2 then
        return false
    end
    local is_first = version == VERSION_1
    local tree = root:add(minmax, buffer())
    local offset = 0
    local function take(width, field)
        local range = buffer(offset, width)
        offset = offset + width
        if field then
            tree:add(field, range)
        end
        return range
    end

    take(1, fields.version)
    local code = take(1, fields.code):uint()
    local flag_bytes = take(is_first and 1 or 2)
    local flags = flag_bytes:uint()
    local flag_tree = tree:add(fields.flags, flag_bytes)
    for _, field in ipairs({fields.again, fields.c1, fields.c2, fields.poll}) do
        flag_tree:add(field, flag_bytes)
    end
    local name = type_names[code] or ("type " .. code)
    if is_first and code == NOTICE_CODE then
        name = NOTICE_NAME
    end
    local is_again = has(flags, IS_RETRANSMISSION)
    tree:add(fields.type, is_again and "retransmission" or name):set_generated()

    local summary = name .. " from " .. take(3, fields.sender):uint()
    if is_first or has(flags, HAS_ROLL_CALL) then
        take(3, is_first and fields.survey or fields.roll_call)
    end
    if has(flags, HAS_SESSION) then
        take(2, fields.session)
        take(3, fields.construction)
    end
    if has(flags, is_first and HAS_SESSION or HAS_ROUND) then
        summary = summary .. " in round " .. take(3, fields.round):uint()
    end
    if has(flags, HAS_RECEIVER) then
        summary = summary .. " to " .. take(3, fields.receiver):uint()
    end
    if has(flags, HAS_ROUTE) then
        take(3, fields.origin)
        take(3, fields.target)
    end
    if has(flags, HAS_SEQUENCE) then
        local number = take(3, fields.sequence):uint()
        if is_first then
            take(3, fields.oldest)
        else
            local backlog = take(2)
            tree:add(fields.oldest, backlog, (number - backlog:uint()) % 0x1000000)
        end
        for _ = 1, take(1):uint() do
            take(3, fields.audience)
        end
    end
    if has(flags, HAS_ACKS) then
        for _ = 1, take(1):uint() do
            take(3, fields.ack_node)
            take(3, fields.ack_sequence)
        end
    end
    if has(flags, HAS_SLOT) then
        take(1, fields.slot)
        take(4, fields.next_due)
    end
    if has(flags, HAS_PAYLOAD) then
        take(2, fields.length)
    end
    local size = take(1):uint()
    if size > 0 then
        take(size, fields.body)
    end
    take(4, fields.checksum)
    if offset < buffer:len() then
        take(buffer:len() - offset, fields.payload)
    end

    info.cols.protocol = "MINMAX"
    info.cols.info = summary .. (is_again and ", again" or "")
    return true
end

function minmax.dissector(buffer, info, root)
    return dissect(buffer, info, root) and buffer:len() or 0
end

DissectorTable.get("ethertype"):add(ETHER_TYPE, minmax)
-- An 802.15.4 frame does not say what it carries.
minmax:register_heuristic("wpan", dissect)
