DEVICE set
LAYER FLOW
PORT a, b, c portRadius=300;
CHANNEL x from a to b channelWidth=100;
CHANNEL y from b to c channelWidth=100 length=6000;
a SET X 0 Y 0;
b SET X 3050 Y 20;
END LAYER
