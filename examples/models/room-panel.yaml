# A made-up model, to show the format. Take the real codes from your display's manual.
id: room-panel
title: Room Panel
extends: riva-r2
baud: 115200
ownPort: true
timeout: 800ms
minGap: 50ms
inputs:
  usb-c2: 0x0f
  vga: 0x24
values:
  picture-mode:
    whiteboard: 0x06
keys:
  annotation: 0x55
without: [freeze]
