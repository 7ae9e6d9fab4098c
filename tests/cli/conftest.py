from pathlib import Path

import pytest

FILES = {
    "links.csv": "from,to,gbps,duct\ns,a,10,north\ns,a,4,south\na,b,2.5,north\nb,c,1,\n",
    "nodes.csv": 'id,name,lat,lon,load\ns,Core,52,4,\na,"Ede, Gld",52,5,1\nb,Twin,52,6,20\n'
    "c,Twin,52.1,4,300\n",
    # A plant feeds a ring of two towns, with a third on a spur.
    "grid.csv": "asset,from,to,mw,zone\nL1,p,a,60,west\nL2,p,b,40,\nL3,a,b,30,\n1,b,c,20,east\n",
    "buses.csv": "bus,load,gen,kind,Zone,lon,lat\np,,100,plant,,4,52\na,40,,town,,5,52\n"
    "b,20,,town,west,5,53\nc,20,,town,,6,53\n",
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        Path(name).write_text(text)
